models:
  - name: risk_daily
    description: >
      Value at risk and expected shortfall as known at each close, by filtered historical simulation. One row for each
      asset or portfolio, day, horizon and tail probability.
    config: {meta: {needs: daily prices in prices/}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, date, horizon_days, tail_probability]}}
      - holds:
          name: daily_shortfall_lies_between_var_and_the_whole_value_or_a_status_says_why
          arguments:
            condition: "coalesce(expected_shortfall between value_at_risk and 1, false) = (status = 'ok')"
    columns:
      - &asset_id {name: asset_id, data_type: varchar, description: "An asset's ticker or a portfolio's id, in upper case."}
      - &date {name: date, data_type: date, description: "The day of the close, or the month's last day for monthly data."}
      - &horizon_days {name: horizon_days, data_type: integer, description: "Trading days ahead: 1, 10, 21, 63 or 252."}
      - &tail_probability {name: tail_probability, data_type: double, description: "0.01, 0.025 or 0.05."}
      - {name: value_at_risk, data_type: double, description: The share of value that the loss exceeds with the tail's probability.}
      - {name: expected_shortfall, data_type: double, description: "The mean loss beyond the value at risk, as a share of value."}
      - &status {name: status, data_type: varchar, description: "{{ doc('status') }}"}
      - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - &is_portfolio {name: is_portfolio, data_type: boolean, description: Whether it is a portfolio of `portfolios/`.}

  - name: risk_returns
    description: The returns behind `risk_daily`. One row for each asset or portfolio and day, or month for monthly data.
    config: {meta: {needs: daily prices in prices/}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, date]}}
    columns:
      - *asset_id
      - *date
      - {name: frequency, data_type: varchar, description: daily or monthly.}
      - {name: total_return, data_type: double, description: "The simple return since the previous row. A currency's is in dollars."}
      - *is_portfolio
      - *is_simulated
      - *status

  - name: risk_backtests
    description: >
      Tests of `risk_daily` against what happened, and its score beside two rivals. One row for each asset or portfolio,
      horizon and tail probability.
    config: {meta: {needs: daily prices in prices/}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, horizon_days, tail_probability]}}
    columns:
      - *asset_id
      - *horizon_days
      - *tail_probability
      - {name: forecast_count, data_type: integer, description: The number of forecasts whose outcome is known.}
      - {name: breach_count, data_type: integer, description: How many of those losses exceeded the value at risk.}
      - {name: coverage_p_value, data_type: double, description: Kupiec's test that breaches come at the promised rate.}
      - {name: independence_p_value, data_type: double, description: Christoffersen's test that a breach does not change the chance of the next.}
      - {name: shortfall_p_value, data_type: double, description: Acerbi and Székely's second test. It is small if the expected shortfall was too low.}
      - {name: traffic_light, data_type: varchar, description: "Basel's zone on the recent forecasts: green, yellow or red."}
      - {name: breach_rate, data_type: double, description: Breaches as a share of forecasts.}
      - {name: shortfall_ratio, data_type: double, description: The mean ratio of the loss to the forecast shortfall in a breach. It should be near one.}
      - {name: recent_forecast_count, data_type: integer, description: "The latest forecasts without overlap, up to 250, on which the light is set."}
      - {name: recent_breach_count, data_type: integer, description: The breaches among those.}
      - {name: best_model, data_type: varchar, description: "The model with the lowest score: filtered_historical_simulation, which is that of `risk_daily`, historical_simulation or riskmetrics."}
      - {name: score, data_type: double, description: The mean Fissler-Ziegel score of `risk_daily`. Lower is better.}
      - {name: historical_simulation_score, data_type: double, description: The score of historical simulation on the same days.}
      - {name: historical_simulation_t_statistic, data_type: double, description: Diebold and Mariano's statistic for the two scores. It is positive if the rival did worse.}
      - {name: historical_simulation_breach_rate, data_type: double, description: The share of its forecasts that were breached.}
      - {name: riskmetrics_score, data_type: double, description: The score of RiskMetrics on the same days.}
      - {name: riskmetrics_t_statistic, data_type: double, description: Diebold and Mariano's statistic for the two scores. It is positive if the rival did worse.}
      - {name: riskmetrics_breach_rate, data_type: double, description: The share of its forecasts that were breached.}
      - {name: first_date, data_type: date, description: The day of the first forecast that is tested.}
      - {name: last_date, data_type: date, description: The day of the last.}
      - *is_simulated
      - *status
