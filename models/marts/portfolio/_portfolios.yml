models:
  - name: portfolio_holdings
    description: The holdings in `portfolios/`, and how far each one's history reaches. One row for each portfolio, date and asset.
    config: {meta: {needs: holdings in portfolios/}}
    columns:
      - &portfolio_id {name: portfolio_id, data_type: varchar, description: "The portfolio's id, which is also its `asset_id` in `risk_daily`."}
      - {name: date, data_type: date, description: The date of the holdings. Null if they have none and so apply on every day.}
      - &asset_id {name: asset_id, data_type: varchar, description: "The holding's ticker in upper case, or CASH."}
      - {name: unit, data_type: varchar, description: "weight, value or shares."}
      - {name: amount, data_type: double, description: How much is held in that unit. A short position is negative.}
      - {name: first_date, data_type: date, description: The day of the asset's first price or return.}
      - {name: last_date, data_type: date, description: The day of its last.}
      - {name: path, data_type: varchar, description: "{{ doc('path') }}"}
      - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - {name: status, data_type: varchar, description: "ok, or unknown_ticker if neither `prices/` nor `returns/` has it."}

  - name: portfolio_weights_daily
    description: The weights at each close. One row for each portfolio, day and holding.
    config: {meta: {needs: holdings in portfolios/}}
    data_tests:
      - well_formed: {arguments: {key: [portfolio_id, date, asset_id]}}
    columns:
      - *portfolio_id
      - &date {name: date, data_type: date, description: "{{ doc('date') }}"}
      - *asset_id
      - &weight {name: weight, data_type: double, description: The holding's share of the portfolio's net value. What the weights leave is cash.}
      - *is_simulated
      - &status {name: status, data_type: varchar, description: "{{ doc('status') }}"}

  - name: risk_contributions
    description: >
      Each holding's part of its portfolio's expected shortfall on the latest day. One row for each portfolio, holding,
      horizon and tail probability.
    config: {meta: {needs: holdings in portfolios/}}
    data_tests:
      - well_formed: {arguments: {key: [portfolio_id, asset_id, date, horizon_days, tail_probability]}}
    columns:
      - *portfolio_id
      - *asset_id
      - *date
      - {name: horizon_days, data_type: integer, description: "{{ doc('volatility_horizon_days') }}"}
      - {name: tail_probability, data_type: double, description: "{{ doc('volatility_tail_probability') }}"}
      - *weight
      - {name: shortfall_contribution, data_type: double, description: "As a share of the portfolio's value, and negative for a hedge. These add up to its expected shortfall in `risk_daily`."}
      - {name: shortfall_share, data_type: double, description: The contribution over that expected shortfall.}
      - *is_simulated
      - *status
