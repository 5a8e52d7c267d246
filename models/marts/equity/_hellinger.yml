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
      - {name: tail_risk, data_type: double, description: "The components' mean excess shortfall or VaR, as a daily loss."}
      - {name: pricing_error, data_type: double, description: The largest absolute risk-neutral mean of a component.}
      - {name: asset_count, data_type: integer, description: Assets without a gap in the window.}
      - {name: status, data_type: varchar, description: "{{ doc('status') }}"}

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
      - {name: component, data_type: integer, description: "The component's rank, from 1."}
      - {name: cumulative_share, data_type: double, description: The share of it and those before it.}
