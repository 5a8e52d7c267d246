models:
  - name: tail_exposures
    description: >
      How monthly returns have moved with each tail measure, over the whole sample that the two share. One row for each
      asset or portfolio and headline measure.
    config: {meta: {needs: "prices or returns, and the input of any measure"}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, measure_id]}}
    columns:
      - &asset_id {name: asset_id, data_type: varchar, description: "An asset's ticker or a portfolio's id, in upper case."}
      - {name: measure_id, data_type: varchar, description: "{{ doc('measure_id') }}"}
      - {name: beta, data_type: double, description: "The return that goes with a rise of one standard deviation in the measure, given the market's return."}
      - {name: standard_error, data_type: double, description: "Newey and West's standard error of beta, with three lags."}
      - {name: t_statistic, data_type: double, description: Beta over its standard error.}
      - {name: market_beta, data_type: double, description: The beta to the market in the same regression.}
      - {name: market_standard_error, data_type: double, description: Its standard error.}
      - {name: total_beta, data_type: double, description: "The beta to the measure alone, which includes what comes through the market."}
      - {name: total_standard_error, data_type: double, description: Its standard error.}
      - {name: change_deviation, data_type: double, description: "The standard deviation of the measure's monthly change, in its unit."}
      - {name: observation_count, data_type: integer, description: The number of months in the regression with the market.}
      - {name: worst_month_count, data_type: integer, description: "The number of worst months: those in which the measure was in its highest tenth."}
      - {name: worst_months_return, data_type: double, description: The mean return in those months. Null under 24 months in all.}
      - {name: worst_months_standard_error, data_type: double, description: "Its standard error, as if those months were independent."}
      - {name: other_months_return, data_type: double, description: The mean return in the other months.}
      - {name: worst_months_market_return, data_type: double, description: The market's mean return in the worst months.}
      - {name: market_id, data_type: varchar, description: "The market's asset id, or market_return for French's market."}
      - {name: first_month, data_type: date, description: The first month with both a return and a value of the measure.}
      - {name: last_month, data_type: date, description: The last such month.}
      - &is_portfolio {name: is_portfolio, data_type: boolean, description: Whether it is a portfolio of `portfolios/`.}
      - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - {name: status, data_type: varchar, description: "`ok`, or what stands in the way of beta. The market itself has `exact_fit`."}

  - name: crash_losses
    description: What today's holdings would have lost in a past crash. One row for each asset or portfolio and row of crash_specs.
    config: {meta: {needs: daily prices in prices/}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, crash_id]}}
    columns:
      - *asset_id
      - {name: crash_id, data_type: varchar, description: "The crash, as listed in crash_specs."}
      - {name: loss, data_type: double, description: "The loss on the holdings that have data, as a share of the whole book's value. A gain is negative."}
      - {name: covered_share, data_type: double, description: "The share of the positions that has data then, by absolute weight and without cash."}
      - {name: missing_assets, data_type: varchar, description: "The holdings that lack data then, with commas between."}
      - {name: market_loss, data_type: double, description: The market's loss in the same days.}
      - {name: name, data_type: varchar, description: The crash's name in words.}
      - {name: start_date, data_type: date, description: The last close before the crash.}
      - {name: end_date, data_type: date, description: The close at which it ends.}
      - {name: holdings_date, data_type: date, description: The day of the portfolio's weights. Null for a single asset.}
      - *is_portfolio
      - *is_simulated
      - {name: status, data_type: varchar, description: "`ok`; `partly_covered`, whose loss leaves some holdings out; or without a loss, `no_data` or `no_weights`."}

  - name: portfolio_hedges
    description: >
      The assets that Engle's ranking marks as hedges, and how they did on a portfolio's worst days. One row for each
      portfolio and asset whose gamma is negative.
    data_tests:
      - well_formed: {arguments: {key: [portfolio_id, asset_id]}}
    columns:
      - {name: portfolio_id, data_type: varchar, description: The portfolio.}
      - {name: asset_id, data_type: varchar, description: "{{ doc('asset_id') }}"}
      - {name: hedge_rank, data_type: integer, description: "The rank by gamma, from 1, among the assets that gained on the portfolio's worst days."}
      - {name: gamma, data_type: double, description: The asset's latest gamma in hedge_ranking.}
      - {name: gamma_t_statistic, data_type: double, description: Gamma over its standard error.}
      - {name: worst_days_return, data_type: double, description: The asset's mean return on the portfolio's worst 5% of their shared days.}
      - {name: worst_days_standard_error, data_type: double, description: Its standard error.}
      - {name: worst_days_portfolio_return, data_type: double, description: The portfolio's own mean return on those days.}
      - {name: correlation, data_type: double, description: The correlation of their daily returns.}
      - {name: day_count, data_type: integer, description: The number of days that they share. Null under 250.}
      - {name: weight, data_type: double, description: The asset's weight in the portfolio today.}
      - *is_simulated
      - {name: status, data_type: varchar, description: "`ok`, or why it has no rank: `falls_with_portfolio`, `short_sample` or `unknown_ticker`."}

  - name: int_exposure_months
    description: Returns beside the market's and a measure's change. One row for each asset or portfolio, headline measure and month.
  - name: int_latest_weights
    description: The weights on each portfolio's last day. One row for each portfolio and holding.
  - name: est_tail_exposures
    description: Betas to the measures. One row for each asset or portfolio and measure that share a month.
