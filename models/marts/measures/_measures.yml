models:
  - name: measures
    description: One row for each measure that the inputs allow.
    data_tests:
      - well_formed: {arguments: {key: [measure_id]}}
    columns:
      - {name: measure_id, data_type: varchar, description: The measure's key in every other table.}
      - {name: name, data_type: varchar, description: Its name in words.}
      - {name: family, data_type: varchar, description: "equity, options, volatility, credit or user."}
      - {name: unit, data_type: varchar, description: What its values are in.}
      - {name: is_real_time, data_type: boolean, description: Whether each value uses nothing dated after it. Null if not stated.}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - {name: is_headline, data_type: boolean, description: "A paper's main measure or a user's own, not a variant."}
      - {name: description, data_type: varchar, description: A sentence that says what it measures. Null if not stated.}
      - {name: band, data_type: varchar, description: What value_low and value_high bound. Null if the measure has no band.}
      - {name: publisher, data_type: varchar, description: "Who publishes it, if Tailhouse only reads it. Otherwise null."}

  - name: measures_daily
    description: One row for each measure and day.
    config: {meta: {needs: the input of any daily measure}}
    data_tests:
      - well_formed: {arguments: {key: [measure_id, date]}}
    columns:
      - {name: measure_id, data_type: varchar, description: "{{ doc('measure_id') }}"}
      - {name: date, data_type: date, description: "{{ doc('date') }}"}
      - &value {name: value, data_type: double, description: In the measure's unit. Null when it cannot be estimated.}
      - {name: status, data_type: varchar, description: "{{ doc('status') }}"}
      - &value_low {name: value_low, data_type: double, description: The lower end of the band that measures.band describes.}
      - &value_high {name: value_high, data_type: double, description: The upper end of that band.}

  - name: measures_monthly
    description: One row for each measure and finished month.
    config: {meta: {needs: the input of any measure}}
    data_tests:
      - well_formed: {arguments: {key: [measure_id, month]}}
      - holds:
          name: a_month_is_its_first_day
          arguments: {condition: "day(month) = 1"}
    columns:
      - {name: measure_id, data_type: varchar, description: "{{ doc('measure_id') }}"}
      - {name: month, data_type: date, description: "{{ doc('month') }}"}
      - *value
      - {name: status, data_type: varchar, description: "{{ doc('status') }}"}
      - *value_low
      - *value_high
