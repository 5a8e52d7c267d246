models:
  - name: hellinger_monthly
    description: Hellinger tail risk. One row for each spec and finished month.
    config: &needs {meta: {needs: French's daily 25 portfolios and daily factors in french/}}
    data_tests:
      - well_formed: {arguments: {key: [measure_id, month]}}
      - holds:
          name: tail_risk_is_null_exactly_when_a_status_says_why
          arguments: {condition: "(tail_risk is not null) = (status = 'ok')"}
    columns:
      - &measure_id {name: measure_id, data_type: varchar, description: "{{ doc('measure_id') }}"}
      - &month {name: month, data_type: date, description: "{{ doc('month') }}"}
      - {name: tail_risk, data_type: double, description: "The components' mean excess shortfall or VaR, in the measure's unit."}
      - {name: pricing_error, data_type: double, description: The largest absolute risk-neutral mean of a component.}
      - {name: asset_count, data_type: integer, description: Assets without a gap in the window.}
      - {name: status, data_type: varchar, description: "{{ doc('status') }}"}
      - {name: tail_risk_low, data_type: double, description: "The lower end of a 90% sampling band, if the spec has components."}
      - {name: tail_risk_high, data_type: double, description: The upper end of that band.}

  - name: hellinger_components
    description: >-
      The principal components whose mean is the index. One row for each spec, window and component. A daily spec has a
      window for each day, and any other for each month's end.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [measure_id, date, component]}}
    columns:
      - *measure_id
      - &last_day {name: date, data_type: date, description: The window's last day.}
      - &component {name: component, data_type: integer, description: "The component's rank, from 1."}
      - {name: excess_shortfall, data_type: double, description: Its mean loss beyond the value at risk. Null if unsolved.}
      - {name: value_at_risk, data_type: double, description: Its value at risk. Null if the window is unsolved.}
      - {name: variance_share, data_type: double, description: Its share of the variance of the window's returns.}

  - name: hellinger_tail_days
    description: The days that carry the index. One row for each spec, solved window, component and day in its tail.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [measure_id, date, component, tail_date]}}
    columns:
      - *measure_id
      - *last_day
      - *component
      - {name: tail_date, data_type: date, description: A day on which the component lost its value at risk or more.}
      - {name: component_return, data_type: double, description: The component's excess return on that day.}
      - {name: probability, data_type: double, description: That day's probability in this window.}
      - {name: contribution, data_type: double, description: Its part of the index. A window's parts add up to the index.}

  - name: hellinger_loadings
    description: >-
      The components' weights. One row for each spec, window, component and asset. A window of more than 100 assets lists
      only those that have one of the ten largest loadings of some component.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [measure_id, date, component, asset]}}
    columns:
      - *measure_id
      - *last_day
      - *component
      - {name: asset, data_type: varchar, description: "The portfolio's name in its file, or the stock's id."}
      - {name: loading, data_type: double, description: The asset's weight in the component.}

  - name: risk_neutral_probabilities
    description: The probabilities behind `hellinger_monthly`. One row for each spec, solved month and day of its window.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [measure_id, month, date]}}
      - holds:
          name: probabilities_are_not_negative
          arguments: {condition: probability >= 0}
    columns:
      - *measure_id
      - *month
      - {name: date, data_type: date, description: "A day of the window, taken as a state of nature."}
      - {name: probability, data_type: double, description: The state's probability.}

  - name: hellinger_trend_monthly
    description: The Hodrick-Prescott trend (smoothing 129,600), a row for each spec and month. It is not real-time.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [measure_id, month]}}
    columns:
      - *measure_id
      - {name: month, data_type: date, description: The month's first day.}
      - {name: trend, data_type: double, description: "The trend, which runs through months without a value."}

  - name: hellinger_explained_variance
    description: The variance that the leading components explain. One row for each spec, sample, method and component.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [measure_id, sample, method, component]}}
    columns:
      - *measure_id
      - {name: sample, data_type: varchar, description: "full, or paper for the days up to April 2014."}
      - {name: method, data_type: varchar, description: "whole_sample for one analysis, or mean_of_windows."}
      - *component
      - {name: cumulative_share, data_type: double, description: The share of it and those before it.}
