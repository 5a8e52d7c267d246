models:
  - name: est_simulated_risk
    description: Simulated term structures and default risk. One row for each request and horizon.
  - name: est_skewness_critical_values
    description: Monte Carlo critical values of the skewness test. One row for each asset, model, as-of date and horizon.
  - name: est_skewness_tests
    description: The test of long-term skewness. One row for each asset, model, as-of date and horizon.
  - name: est_var_backtests
    description: Tests of coverage and independence. One row for each series of forecasts.
  - name: est_var_forecasts
    description: Real-time value at risk at month ends. One row for each request and horizon.
  - name: est_volatility_fits
    description: Parameters, errors, volatilities and residuals, as lists. One row for each asset, model and as-of date.
