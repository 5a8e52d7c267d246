models:
  - name: measure_history
    description: One row for each measure, frequency and date, with all that a chart or filter needs beside it.
    config: {materialized: cached_view}
    data_tests:
      - well_formed: {arguments: {key: [measure_id, frequency, date]}}
    columns:
      - {name: measure_id, data_type: varchar, description: "{{ doc('measure_id') }}"}
      - {name: frequency, data_type: varchar, description: "`daily` or `monthly`. Filter on one."}
      - {name: date, data_type: date, description: "The trading day, or the month's first day."}
      - {name: value, data_type: double, description: In the measure's unit. Null when it cannot be estimated.}
      - {name: status, data_type: varchar, description: "{{ doc('status') }}"}
      - name: percentile
        data_type: double
        description: >
          The share of the measure's values that are lower, later ones included, with ties counting half. It runs from
          0 to 1, and is null for a measure with fewer than 24 values.
      - {name: is_latest, data_type: boolean, description: Whether this is the measure's last value at this frequency.}
      - {name: name, data_type: varchar, description: The measure's name in words.}
      - {name: family, data_type: varchar, description: "equity, options, volatility, credit or user."}
      - {name: unit, data_type: varchar, description: What its values are in.}
      - {name: is_headline, data_type: boolean, description: "A paper's main measure or a user's own, not a variant."}
      - {name: is_real_time, data_type: boolean, description: Whether each value uses nothing dated after it. Null if not stated.}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - {name: value_low, data_type: double, description: The lower end of the band that measures.band describes.}
      - {name: value_high, data_type: double, description: The upper end of that band.}

  # The wide views have no contract, since their columns are whichever measures the inputs allow.
  - name: measures_monthly_wide
    description: One row for each month, and one column for each measure.
    config:
      materialized: cached_view
      contract: {enforced: false}
      post_hook: "{{ describe_wide_measures(ref('measures_monthly'), ref('measures'), 'month') }}"
    columns:
      - {name: month, data_type: date, description: "{{ doc('month') }}"}
      - &is_simulated
        name: is_simulated
        data_type: boolean
        description: Whether any value in the row rests on simulated data. Each column's description says if it does.

  - name: measures_daily_wide
    description: One row for each day, and one column for each daily measure.
    config:
      materialized: cached_view
      contract: {enforced: false}
      post_hook: "{{ describe_wide_measures(ref('measures_daily'), ref('measures'), 'date') }}"
    columns:
      - {name: date, data_type: date, description: "{{ doc('date') }}"}
      - *is_simulated
