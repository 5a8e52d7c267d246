models:
  - name: cds_regime_parameters
    description: The regime's and the average firm's parameters. One row.
    config: &needs {meta: {needs: CDS spreads in cds/}}
    data_tests:
      - well_formed: {arguments: {key: [status]}}
    columns:
      - &first_date {name: first_date, data_type: date, description: The first day of the estimation sample.}
      - &last_date {name: last_date, data_type: date, description: Its last day.}
      - &day_count {name: day_count, data_type: integer, description: Its days.}
      - {name: entry_rate, data_type: double, description: "φ0: the yearly rate of moving into frailty."}
      - {name: exit_rate, data_type: double, description: "φ1: the yearly rate of leaving it."}
      - &normal {name: normal_intensity, data_type: double, description: "{{ doc('cds_normal_intensity') }}"}
      - &moderate {name: moderate_intensity, data_type: double, description: "{{ doc('cds_moderate_intensity') }}"}
      - &extreme {name: extreme_intensity, data_type: double, description: "{{ doc('cds_extreme_intensity') }}"}
      - {name: rmse, data_type: double, description: "The root mean square error in survival, over days and tenors."}
      - name: status
        data_type: varchar
        description: "`ok`, `on_bound`, `not_converged`, or `published_parameters` under 60 days of complete curves."
      - &on_bound
        name: parameters_on_bound
        data_type: varchar
        description: The estimates that lie on a bound of the search, joined by commas. Null if there are none.
      - {name: normal_intensity_low, data_type: double, description: The least λn that fits the quotes as well.}
      - {name: normal_intensity_high, data_type: double, description: The greatest.}

  - name: cds_beliefs_daily
    description: Investors' beliefs, and the shape of the average firm's curve. One row for each quoted day.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [date]}}
      - holds:
          name: beliefs_are_probabilities
          arguments: {condition: frailty_probability between 0 and 1 and extreme_probability between 0 and 1}
    columns:
      - &date {name: date, data_type: date, description: "{{ doc('date') }}"}
      - {name: frailty_probability, data_type: double, description: "π: that the economy is frail now."}
      - {name: extreme_probability, data_type: double, description: "ξ: that frailty is extreme, not moderate."}
      - {name: curve_level, data_type: double, description: The average firm's 5-year spread at 40% recovery.}
      - {name: curve_slope, data_type: double, description: Its 10-year spread less its 3-year one.}
      - {name: firm_count, data_type: integer, description: The pool's names with all four tenors.}
      - &status {name: status, data_type: varchar, description: "{{ doc('cds_model_status') }}"}

  - name: cds_average_firm_daily
    description: The average firm in the data and in the model. One row for each day and tenor.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [date, tenor_years]}}
    columns:
      - *date
      - {name: tenor_years, data_type: integer, description: "{{ doc('cds_tenor_years') }}"}
      - {name: survival_probability, data_type: double, description: The pool's mean.}
      - {name: model_survival_probability, data_type: double, description: The model's at the day's beliefs.}
      - {name: spread, data_type: double, description: The par spread of the mean curve at 40% recovery.}
      - {name: model_spread, data_type: double, description: That of the model's curve.}
      - *status

  - name: cds_firm_parameters
    description: Maximum likelihood estimates. One row for each firm that is in the pool during the estimation sample.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [entity_id]}}
    columns:
      - &entity_id {name: entity_id, data_type: varchar, description: "{{ doc('cds_entity_id') }}"}
      - *first_date
      - *last_date
      - *day_count
      - *normal
      - *moderate
      - *extreme
      - {name: mean_reversion, data_type: double, description: "κ: the yearly rate at which its own intensity decays."}
      - {name: volatility, data_type: double, description: "σ: that intensity's yearly volatility."}
      - {name: jump_rate, data_type: double, description: "ℓ: its jumps a year."}
      - {name: jump_mean, data_type: double, description: "ν: their mean size."}
      - {name: pricing_error, data_type: double, description: "The root mean square error in 3, 7 and 10-year survival."}
      - {name: log_likelihood, data_type: double, description: At the estimates.}
      - {name: status, data_type: varchar, description: "`ok`, `too_few_days` or `not_converged`."}
      - *on_bound

  - name: cds_idiosyncratic_daily
    description: Each firm's own default intensity. One row for each day of a firm that is in the pool or was estimated.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [entity_id, date]}}
    columns:
      - *entity_id
      - *date
      - {name: idiosyncratic_intensity, data_type: double, description: "X, which fits 5-year survival. It can be negative."}
      - {name: is_in_pool, data_type: boolean, description: Whether the name is in the pool that day.}
      - name: status
        data_type: varchar
        description: "`ok`; `level_matched`, for a firm that takes the average firm's intensities; or `no_beliefs`."
      - name: frailty_exposure
        data_type: double
        description: The multiple of the firm's λLf and λHf that is used that day. It is usually 1 for an estimated firm.
