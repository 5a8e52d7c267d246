models:
  - name: int_conditional_volatility_daily
    description: Each fit's volatility and residual. One row for each asset, model, as-of date and day.
  - name: int_long_run_month_ends
    description: The days on which the model of long-run VaR is refitted. One row for each asset and month.
  - name: int_var_forecasts_monthly
    description: Month-end VaR beside the loss that followed. One row for each asset, model, kind of innovations, horizon, tail probability and month.
  - name: int_variance_innovations
    description: Innovations to return and variance. One row for each asset, model, as-of date and day.
  - name: int_volatility_forecast_series
    description: The list of a series' breaches. One row for each asset, model, kind of innovations, horizon and tail probability.
  - name: int_volatility_measure_values
    description: Long-run VaR, for the spine. One row for each measure, frequency and date.
  - name: int_volatility_measures
    description: The descriptions of long-run VaR, for the spine. One row for each asset.
  - name: int_volatility_parameters
    description: Estimates and standard errors. One row for each asset, model, as-of date and parameter.
  - name: int_volatility_requests
    description: The specs spelt out. One row for each analysis, asset, model, as-of date, kind of innovations and tail probability.
  - name: int_volatility_returns_daily
    description: Log returns in percent, with running counts of gaps and bad prices. One row for each asset and day.
  - name: int_volatility_samples
    description: The list of returns known by a date, and its status. One row for each asset and as-of date.
