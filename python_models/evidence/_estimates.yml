models:
  - name: est_discrepancy_bounds
    description: Minimum-discrepancy bounds. One row for each spec and mean of the discount factor.
  - name: est_forecasts
    description: Out-of-sample forecasts and their tests. One row for each regression and horizon.
    config: &by_trial
      meta:
        by_key:
          key: regression_id
          specs: int_regression_trials
          series: int_evidence_values
          reads: list_append(series_ids, monthly_return_id)
  - name: est_impulse_responses
    description: Impulse responses, as lists. One row for each system, measure, shock and response.
  - name: est_leagues
    description: Every measure's fit on a common sample. One row for each spec, horizon, least sample length and measure.
  - name: est_portfolio_alphas
    description: Mean returns and alphas. One row for each sort, portfolio and factor model.
  - name: est_portfolio_returns
    description: The sorted portfolios' returns. One row for each sort, portfolio and month.
    config: &by_sort
      meta:
        by_key:
          key: sort_id
          specs: int_sorts
          series: int_sort_series
          reads: &sort_series control_ids || ['risk_free', 'measure ' || measure_id]
  - name: est_regressions
    description: Predictive regressions and probits, with their terms as lists. One row for each regression and horizon.
    config: *by_trial
  - name: est_return_diagnostics
    description: Stambaugh's bias and the VAR-implied R². One row for each regression and horizon.
    config: *by_trial
  - name: est_stock_betas
    description: Rolling betas, and the portfolios that they assign. One row for each sort, stock and month.
    config: *by_sort
  - name: est_grs_tests
    description: Joint tests of alphas. One row for each set of portfolios and factor model.
  - name: est_quantile_regressions
    description: Quantile regressions and the record of their forecasts. One row for each regression, horizon and quantile.
    config: *by_trial
  - name: est_risk_prices
    description: Fama and MacBeth's prices of risk. One row for each test and term.
    config:
      meta:
        by_key: {key: pricing_id, specs: int_pricings, series: int_sort_series, reads: *sort_series}
