models:
  # It lies among the marts because it takes its percentile from one.
  - name: int_latest_measure_values
    description: All of measure_status that does not depend on today's date. One row for each measure.
    config: {schema: intermediate, contract: {enforced: false}}

  - name: measure_status
    description: One row for each measure, with its latest value, its rank in its own history and its age today.
    config: {materialized: cached_view}
    data_tests:
      - well_formed: {arguments: {key: [measure_id]}}
    columns:
      - {name: measure_id, data_type: varchar, description: "{{ doc('measure_id') }}"}
      - {name: date, data_type: date, description: "The day of the latest value. For a monthly value, the month's last day."}
      - {name: value, data_type: double, description: "The latest value, in the measure's unit. Null if it has none."}
      - {name: age_days, data_type: integer, description: Calendar days from that date to the day of the query.}
      - {name: is_stale, data_type: boolean, description: "Whether age_days exceeds stale_after_days, or there is no value."}
      - {name: percentile, data_type: double, description: "The value's percentile in measure_history, from 0 to 1. Null under 24 values."}
      - {name: observation_count, data_type: integer, description: The number of values that it is ranked among.}
      - {name: change, data_type: double, description: The value less the one before it.}
      - {name: frequency, data_type: varchar, description: "`daily` or `monthly`: the history that the value comes from."}
      - name: stale_after_days
        data_type: integer
        description: The median gap between the measure's values, plus its source's delay in delay_specs, plus three days.
      - {name: status, data_type: varchar, description: "The status of the last estimate. If that could not be made, the value is an earlier one."}
      - {name: name, data_type: varchar, description: The measure's name in words.}
      - {name: unit, data_type: varchar, description: What its values are in.}
      - {name: is_headline, data_type: boolean, description: "A main measure, a published index or a user's own, not a variant."}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - {name: publisher, data_type: varchar, description: "Who publishes it, if Tailhouse only reads it. Otherwise null."}

  - name: int_latest_asset_risk
    description: All of asset_status that does not depend on today's date. One row for each asset or portfolio.
    config: {schema: intermediate, contract: {enforced: false}}

  - name: asset_status
    description: One row for each asset or portfolio, with its latest value at risk, its rank in its own history and its age today.
    config: {materialized: cached_view}
    data_tests:
      - well_formed: {arguments: {key: [asset_id]}}
    columns:
      - {name: asset_id, data_type: varchar, description: "An asset's ticker or a portfolio's id, in upper case."}
      - {name: date, data_type: date, description: The day of its last row in risk_daily.}
      - {name: horizon_days, data_type: integer, description: "1, or 21 for monthly data."}
      - {name: tail_probability, data_type: double, description: "0.01."}
      - {name: value_at_risk, data_type: double, description: "The value at risk in that row, as a share of value."}
      - {name: expected_shortfall, data_type: double, description: The expected shortfall in that row.}
      - {name: change, data_type: double, description: The value at risk less the one before it.}
      - {name: percentile, data_type: double, description: "Its percentile among the asset's own values at risk, as measure_history defines it."}
      - {name: observation_count, data_type: integer, description: The number of values that it is ranked among.}
      - {name: traffic_light, data_type: varchar, description: "Its light in risk_backtests: green, yellow or red."}
      - {name: age_days, data_type: integer, description: Calendar days from that date to the day of the query.}
      - {name: is_stale, data_type: boolean, description: Whether age_days exceeds stale_after_days.}
      - {name: stale_after_days, data_type: integer, description: "A day or a month, plus its source's delay in delay_specs, plus three days."}
      - {name: is_portfolio, data_type: boolean, description: Whether it is a portfolio of `portfolios/`.}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - {name: status, data_type: varchar, description: "{{ doc('status') }}"}
