models:
  - name: indicators
    description: The targets and controls that specs can name. One row for each, whether or not its input is there.
    data_tests:
      - well_formed: {arguments: {key: [indicator_id]}}
    columns:
      - &indicator_id {name: indicator_id, data_type: varchar, description: The indicator's key.}
      - {name: name, data_type: varchar, description: Its name in words.}
      - name: kind
        data_type: varchar
        description: As a target, a `return` is summed over the horizon, a `level` is read at its end, and `binary` is a probit's.
      - &unit {name: unit, data_type: varchar, description: What its values are in.}
      - {name: source, data_type: varchar, description: Whose data it comes from. Null without input.}
      - {name: first_month, data_type: date, description: Its first month with a value.}
      - {name: last_month, data_type: date, description: Its last.}
      - {name: is_real_time, data_type: boolean, description: "False if it is revised, published late or fitted on later data."}
      - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}

  - name: indicators_monthly
    description: Targets and controls. One row for each indicator and month with a value.
    config: {meta: {needs: "French's factors in french/, or series in macro/"}}
    data_tests:
      - well_formed: {arguments: {key: [indicator_id, month]}}
    columns:
      - *indicator_id
      - {name: month, data_type: date, description: The month's first day. A return is dated by the month in which it ends.}
      - {name: value, data_type: double, description: "The month's value, or a daily series' last."}
      - *unit
      - {name: source, data_type: varchar, description: Whose data it comes from.}
      - *is_simulated
