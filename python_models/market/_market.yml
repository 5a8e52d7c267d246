models:
  - name: est_fitted_series
    description: The Cochrane-Piazzesi factors and Bloom's volatility events. One row for each data set, series and month.
