models:
  - name: risk_term_structure
    description: "Simulated risk by horizon. One row for each fit, kind of innovations, horizon and tail probability."
    config: {meta: {needs: daily S&P 500 prices in prices/}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, model, innovations, as_of_date, horizon_days, tail_probability]}}
      - holds:
          name: shortfall_lies_between_var_and_the_whole_price
          arguments: {condition: "expected_shortfall between value_at_risk - 1e-12 and 1"}
      - holds:
          name: value_at_risk_is_null_exactly_when_a_status_says_why
          arguments: {condition: "(value_at_risk is not null) = (status = 'ok')"}
    columns:
      - &asset_id {name: asset_id, data_type: varchar, description: "{{ doc('asset_id') }}"}
      - &model {name: model, data_type: varchar, description: "{{ doc('volatility_model') }}"}
      - &innovations {name: innovations, data_type: varchar, description: "{{ doc('volatility_innovations') }}"}
      - &as_of_date {name: as_of_date, data_type: date, description: "{{ doc('volatility_as_of_date') }}"}
      - &horizon_days {name: horizon_days, data_type: integer, description: "{{ doc('volatility_horizon_days') }}"}
      - &tail_probability {name: tail_probability, data_type: double, description: "{{ doc('volatility_tail_probability') }}"}
      - &value_at_risk {name: value_at_risk, data_type: double, description: "{{ doc('volatility_value_at_risk') }}"}
      - &value_at_risk_error {name: value_at_risk_error, data_type: double, description: "{{ doc('volatility_error') }}"}
      - &expected_shortfall {name: expected_shortfall, data_type: double, description: "{{ doc('volatility_expected_shortfall') }}"}
      - {name: expected_shortfall_error, data_type: double, description: "{{ doc('volatility_error') }}"}
      - {name: pareto_shortfall, data_type: double, description: "Eq. 11's shortfall, from the tail index. Null unless that exceeds one."}
      - {name: pareto_shortfall_error, data_type: double, description: "{{ doc('volatility_error') }}"}
      - {name: tail_index, data_type: double, description: "Hill's estimate on the losses beyond the value at risk, if any are. Lower is fatter."}
      - {name: tail_index_error, data_type: double, description: "{{ doc('volatility_error') }}"}
      - {name: skewness, data_type: double, description: Of the simulated log return.}
      - {name: skewness_error, data_type: double, description: "{{ doc('volatility_error') }}"}
      - {name: standard_deviation, data_type: double, description: Of the simulated log return.}
      - {name: data_skewness, data_type: double, description: Of the sample's own overlapping log returns. Null if it is shorter than two horizons.}
      - &realized_date {name: realized_date, data_type: date, description: "{{ doc('volatility_realized_date') }}"}
      - &realized_loss {name: realized_loss, data_type: double, description: "{{ doc('volatility_realized_loss') }}"}
      - {name: floor_share, data_type: double, description: The share of simulated days on which the variance was raised to its floor.}
      - {name: path_count, data_type: integer, description: Simulated paths.}
      - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - &status {name: status, data_type: varchar, description: "{{ doc('status') }}"}

  - name: default_risk
    description: "Defaults of identical firms that share the asset's simulated return. Its rows are keyed as `risk_term_structure`'s."
    config: {meta: {needs: daily S&P 500 prices in prices/}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, model, innovations, as_of_date, horizon_days, tail_probability]}}
      - holds:
          name: default_rates_and_correlations_lie_between_zero_and_one
          arguments: {condition: "default_correlation between 0 and 1 and worst_default_rate between 0 and 1"}
    columns:
      - *asset_id
      - *model
      - *innovations
      - *as_of_date
      - *horizon_days
      - *tail_probability
      - {name: horizon_years, data_type: double, description: The horizon at 252 days a year.}
      - {name: default_probability, data_type: double, description: Each firm's chance of being in default at the horizon.}
      - {name: threshold, data_type: double, description: The log return below which it is (eq. 19).}
      - {name: worst_default_rate, data_type: double, description: The share of firms in default when the market is at its tail quantile.}
      - {name: worst_default_rate_error, data_type: double, description: "{{ doc('volatility_error') }}"}
      - {name: default_correlation, data_type: double, description: Between two firms' defaults (eq. 20).}
      - {name: default_correlation_error, data_type: double, description: "{{ doc('volatility_error') }}"}
      - {name: return_correlation, data_type: double, description: Between two firms' log returns.}
      - *is_simulated
      - *status

  - name: skewness_tests
    description: Whether a model's long-term skewness is the data's. One row for each fit and horizon.
    config: {meta: {needs: daily S&P 500 prices in prices/}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, model, as_of_date, horizon_days]}}
    columns:
      - *asset_id
      - *model
      - *as_of_date
      - *horizon_days
      - {name: data_skewness, data_type: double, description: Of the sample's overlapping log returns.}
      - {name: model_skewness, data_type: double, description: Of bootstrapped paths that start from the variances of random days.}
      - {name: model_skewness_error, data_type: double, description: "{{ doc('volatility_error') }}"}
      - {name: t_statistic, data_type: double, description: Eq. 17's. Positive when the data is less negatively skewed than the model.}
      - {name: hac_lags, data_type: integer, description: The lags of its prewhitened Newey-West error.}
      - {name: lower_critical_value, data_type: double, description: The statistic's 2.5% quantile on samples drawn from the model.}
      - {name: upper_critical_value, data_type: double, description: Its 97.5% quantile.}
      - {name: is_rejected, data_type: boolean, description: Whether the statistic lies outside them.}
      - {name: critical_values_date, data_type: date, description: "The as-of date of the fit behind them, which may be later."}
      - {name: effort, data_type: varchar, description: "quick or paper, the variable that set the Monte Carlo's size."}
      - {name: replication_count, data_type: integer, description: The samples whose refit converged.}
      - *is_simulated
      - *status
      - {name: critical_values_status, data_type: varchar, description: "`ok`, or what stands in the way of the critical values."}

  - name: var_forecasts_monthly
    description: Value at risk refitted at each month's end on past returns only. One row for each series and month.
    config: {meta: {needs: daily S&P 500 prices in prices/}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, model, innovations, horizon_days, tail_probability, month]}}
    columns:
      - *asset_id
      - *model
      - *innovations
      - *horizon_days
      - *tail_probability
      - {name: month, data_type: date, description: "{{ doc('month') }}"}
      - *value_at_risk
      - *value_at_risk_error
      - *expected_shortfall
      - *realized_date
      - *realized_loss
      - {name: is_breach, data_type: boolean, description: Whether that loss exceeded the value at risk.}
      - {name: observation_count, data_type: integer, description: Returns in the sample.}
      - *is_simulated
      - *status

  - name: var_backtests
    description: "Tests of `var_forecasts_monthly` against what happened. One row for each series."
    config: {meta: {needs: daily S&P 500 prices in prices/}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, model, innovations, horizon_days, tail_probability]}}
    columns:
      - *asset_id
      - *model
      - *innovations
      - *horizon_days
      - *tail_probability
      - {name: first_month, data_type: date, description: The first forecast whose outcome is known.}
      - {name: last_month, data_type: date, description: The last.}
      - {name: forecast_count, data_type: integer, description: Forecasts whose outcome is known.}
      - {name: breach_count, data_type: integer, description: Those whose loss exceeded the value at risk.}
      - {name: breach_rate, data_type: double, description: Their share.}
      - {name: subsample_count, data_type: integer, description: "The subsamples without overlap. A p-value is their least, times this."}
      - {name: coverage_p_value, data_type: double, description: Kupiec's test that breaches come at the promised rate.}
      - {name: independence_p_value, data_type: double, description: Christoffersen's test that they do not cluster.}
      - {name: conditional_coverage_p_value, data_type: double, description: Christoffersen's test of both.}
      - *is_simulated
      - *status
