models:
  - name: correlations
    description: Correlations of monthly measures and indicators. One row for each sample and ordered pair that overlaps.
    config: &needs {meta: {needs: the input of any measure}}
    data_tests:
      - well_formed: {arguments: {key: [sample_id, series_id, other_series_id]}}
    columns:
      - &sample_id {name: sample_id, data_type: varchar, description: "full, almeida or seo, from the seed sample_specs."}
      - &series_id {name: series_id, data_type: varchar, description: "An indicator's id, or a measure's after `measure:`."}
      - {name: other_series_id, data_type: varchar, description: The other of the pair.}
      - {name: correlation, data_type: double, description: "Pearson's, over the months that have both."}
      - &first_month {name: first_month, data_type: date, description: The first month used.}
      - &last_month {name: last_month, data_type: date, description: The last.}
      - &observation_count {name: observation_count, data_type: integer, description: Months used.}
      - &is_real_time {name: is_real_time, data_type: boolean, description: False if a series uses data dated after it.}
      - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - &status {name: status, data_type: varchar, description: "{{ doc('status') }}"}

  - name: persistence
    description: How slowly monthly measures and indicators move. One row for each sample and series.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [sample_id, series_id]}}
    columns:
      - *sample_id
      - *series_id
      - {name: persistence, data_type: double, description: The slope of a month's value on that of the month before.}
      - *first_month
      - *last_month
      - *observation_count
      - *is_real_time
      - *is_simulated
      - *status

  - name: impulse_responses
    description: >
      Responses to a shock of one standard deviation by vector autoregression or local projections. One row for each system, measure,
      shock, responding variable and horizon.
    config: {meta: {needs: "Bloom's VAR data in macro/, or FRED-MD with Goyal and Welch's predictors"}}
    data_tests:
      - well_formed: {arguments: {key: [var_id, measure_id, shock_id, response_id, horizon_months]}}
    columns:
      - {name: var_id, data_type: varchar, description: The row of the seed var_specs.}
      - {name: measure_id, data_type: varchar, description: "{{ doc('measure_id') }}"}
      - {name: shock_id, data_type: varchar, description: "`measure`, or the indicator that is shocked."}
      - {name: response_id, data_type: varchar, description: "`measure`, or the indicator that responds."}
      - {name: horizon_months, data_type: integer, description: "Months since the shock, from 0."}
      - {name: response, data_type: double, description: "In the variable's unit: for a log level, 0.01 is one percent."}
      - {name: standard_error, data_type: double, description: "By the delta method in a VAR, and White's in a local projection."}
      - {name: lower_bound, data_type: double, description: The lower end of the 95% band.}
      - {name: upper_bound, data_type: double, description: Its upper end.}
      - *first_month
      - *last_month
      - {name: observation_count, data_type: integer, description: "Months used, those that only supply lags included."}
      - {name: bridged_months, data_type: integer, description: Months in which a variable was interpolated.}
      - {name: is_real_time, data_type: boolean, description: Whether its measures are. The trends use the whole sample.}
      - *is_simulated
      - *status
      - {name: method, data_type: varchar, description: var or local_projection.}
      - {name: trend, data_type: varchar, description: "What is taken out of each series first: hodrick_prescott or none."}

  - name: discrepancy_bounds
    description: >
      The least discrepancy of a discount factor that prices a set of assets, beside a disaster model's. One row for
      each set, gamma and mean of the monthly discount factor.
    config: {meta: {needs: "French's factors in french/"}}
    data_tests:
      - well_formed: {arguments: {key: [bound_id, gamma, discount_factor_mean]}}
      - holds:
          name: a_discrepancy_is_not_negative
          arguments: {condition: "least(bound, model_discrepancy) >= -1e-12"}
    columns:
      - {name: bound_id, data_type: varchar, description: "The set of assets, from the seed bound_specs."}
      - {name: gamma, data_type: double, description: The Cressie-Read parameter.}
      - {name: discount_factor_mean, data_type: double, description: The price of a sure dollar a month from now.}
      - {name: is_bill_price, data_type: boolean, description: Whether that is the price that bills' mean return gives.}
      - {name: bound, data_type: double, description: The least discrepancy that the assets' returns allow.}
      - {name: model_discrepancy, data_type: double, description: The disaster model's.}
      - {name: is_admissible, data_type: boolean, description: Whether the model reaches the bound.}
      - *first_month
      - *last_month
      - *observation_count
      - {name: asset_count, data_type: integer, description: Assets that are priced.}
      - *is_simulated
      - *status
