models:
  - name: volatility_fits
    description: "Each volatility model on its sample. One row for each asset, model and as-of date."
    config: {meta: {needs: daily prices in prices/}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, model, as_of_date]}}
    columns:
      - &asset_id {name: asset_id, data_type: varchar, description: "{{ doc('asset_id') }}"}
      - &model {name: model, data_type: varchar, description: "{{ doc('volatility_model') }}"}
      - &as_of_date {name: as_of_date, data_type: date, description: "{{ doc('volatility_as_of_date') }}"}
      - {name: mean, data_type: varchar, description: "The mean return in the fit: zero, constant, or risk_premium for asqgarch_m."}
      - {name: first_date, data_type: date, description: The day of the sample's first price.}
      - {name: last_date, data_type: date, description: The day of its last.}
      - {name: observation_count, data_type: integer, description: Returns in the sample.}
      - {name: log_likelihood, data_type: double, description: "Gaussian, for log returns in percent."}
      - {name: next_volatility, data_type: double, description: The standard deviation forecast for the next day's log return.}
      - {name: is_at_bound, data_type: boolean, description: "Whether a constraint binds, so that the standard errors are only a guide."}
      - {name: floor_count, data_type: integer, description: Days on which a square-root model's variance was raised to its floor.}
      - &is_inverted {name: is_inverted, data_type: boolean, description: "{{ doc('volatility_is_inverted') }}"}
      - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - &status {name: status, data_type: varchar, description: "{{ doc('status') }}"}

  - name: volatility_parameters
    description: "Quasi-likelihood estimates, for log returns in percent. One row for each fit and parameter."
    config: {meta: {needs: daily prices in prices/}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, model, as_of_date, parameter]}}
      - holds:
          name: a_parameter_is_null_exactly_when_a_status_says_why
          arguments: {condition: "(estimate is not null) = (status = 'ok')"}
    columns:
      - *asset_id
      - *model
      - *as_of_date
      - {name: parameter, data_type: varchar, description: "omega, alpha, gamma, beta, persistence, mu, risk_aversion, or APARCH's power."}
      - {name: estimate, data_type: double, description: Its value.}
      - {name: standard_error, data_type: double, description: Robust to non-normal shocks. Null where the data does not identify the parameters.}
      - {name: t_statistic, data_type: double, description: The estimate over its standard error.}
      - *is_simulated
      - *status
      - {name: outer_product_error, data_type: double, description: The standard error from the outer product of the scores. It is too small unless the shocks are normal.}
      - {name: outer_product_t_statistic, data_type: double, description: "The estimate over that error, which is the kind that Engle's eq. 42 reports."}

  - name: conditional_volatility_daily
    description: "One row for each fit and day of its sample. The parameters use the whole sample, so it is not real-time."
    config: {meta: {needs: daily prices in prices/}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, model, as_of_date, date]}}
    columns:
      - *asset_id
      - *model
      - *as_of_date
      - {name: date, data_type: date, description: "{{ doc('date') }}"}
      - {name: log_return, data_type: double, description: The day's log return.}
      - {name: volatility, data_type: double, description: Its standard deviation as forecast the day before. Multiply by sqrt(252) for a year's.}
      - {name: next_volatility, data_type: double, description: The same forecast for the next day.}
      - {name: standardized_residual, data_type: double, description: The unexpected return over its volatility.}
      - *is_simulated

  - name: hedge_ranking
    description: "Assets by TARCH's gamma, as in Engle's Table 1. One row for each ranking and asset."
    config: {meta: {needs: daily prices in prices/}}
    data_tests:
      - well_formed: {arguments: {key: [as_of, asset_id]}}
    columns:
      - {name: as_of, data_type: varchar, description: "The ranking: a date, or latest for each asset's own last day."}
      - {name: gamma_rank, data_type: integer, description: 1 for the lowest gamma.}
      - *asset_id
      - *as_of_date
      - {name: gamma, data_type: double, description: How much more a fall adds to variance than a rise does.}
      - {name: standard_error, data_type: double, description: Its robust standard error.}
      - {name: t_statistic, data_type: double, description: Gamma over its standard error.}
      - {name: is_hedge, data_type: boolean, description: "Whether gamma is negative, significantly or not."}
      - {name: first_date, data_type: date, description: The day of the sample's first price.}
      - *is_inverted
      - *is_simulated
      - *status
