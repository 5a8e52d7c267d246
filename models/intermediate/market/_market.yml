models:
  - name: int_asset_returns
    description: The returns in returns/ without duplicates. One row for each asset, frequency and date.
  - name: int_derived_series
    description: Series that are formulas of other series. One row for each data set, series and month.
  - name: int_series_monthly
    description: Every input series at the end of each finished month. One row for each data set, series and month.
