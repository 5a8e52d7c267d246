models:
  - name: factor_returns_monthly
    description: The factors behind betas and alphas. One row for each factor and month.
    config: {meta: {needs: French's factors in french/}}
    data_tests:
      - well_formed: {arguments: {key: [factor, month]}}
    columns:
      - name: factor
        data_type: varchar
        description: market, smb, hml, rmw, cma, momentum, liquidity, volatility or risk_free.
      - {name: month, data_type: date, description: "{{ doc('month') }}"}
      - name: factor_return
        data_type: double
        description: The month's return. For volatility, the change in the market's realised monthly volatility.
      - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}

  - name: sorts
    description: One row for each sort of stocks on their betas to a measure, with its choices and its outcome.
    config: {meta: {needs: CRSP or a plain panel in stocks/}}
    data_tests:
      - well_formed: {arguments: {key: [sort_id]}}
    columns:
      - {name: sort_id, data_type: varchar, description: "The sort's key: its measure, two underscores and its variant."}
      - {name: measure_id, data_type: varchar, description: "{{ doc('measure_id') }}"}
      - {name: timing, data_type: varchar, description: "contemporaneous, or predictive for last month's measure."}
      - {name: regressor, data_type: varchar, description: "The measure's level, or its change."}
      - {name: controls, data_type: varchar, description: Factors or measures that stand beside it in the regression.}
      - {name: returns, data_type: varchar, description: "simple or log, for the excess returns in the regression."}
      - {name: window_months, data_type: integer, description: Calendar months in a window.}
      - {name: min_months, data_type: integer, description: The fewest observations for a beta.}
      - {name: portfolios, data_type: integer, description: How many portfolios.}
      - {name: breakpoints, data_type: varchar, description: "Quantiles of all stocks, or of nyse stocks."}
      - {name: weights, data_type: varchar, description: "equal, or value for last month's market cap."}
      - {name: price_floor, data_type: double, description: "The least price at formation, if any."}
      - {name: holding_months, data_type: integer, description: How long each month's portfolios are held.}
      - {name: first_month, data_type: date, description: "The first month of returns that the spec allows, if any."}
      - {name: last_month, data_type: date, description: "The last, if any."}
      - {name: month_count, data_type: integer, description: Months with a long-short return.}
      - {name: is_real_time, data_type: boolean, description: Whether no measure in it uses later data.}
      - {name: is_simulated, data_type: boolean, description: "Whether its stocks, its measures or any factor are simulated."}
      - &status {name: status, data_type: varchar, description: "{{ doc('status') }}"}

  - name: stock_betas
    description: Rolling betas. One row for each sort, stock and month in which the stock has a return and enough history.
    config: &needs {meta: {needs: "several years of stocks in stocks/, French's factors and any measure"}}
    data_tests:
      - well_formed: {arguments: {key: [sort_id, stock_id, month]}}
    columns:
      - &sort_id {name: sort_id, data_type: varchar, description: "{{ doc('sort_id') }}"}
      - {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"}
      - {name: month, data_type: date, description: The first day of the window's last month.}
      - {name: beta, data_type: double, description: The slope of the stock's excess return on the measure.}
      - &observation_count {name: observation_count, data_type: integer, description: Months in the regression.}
      - {name: portfolio, data_type: varchar, description: "The portfolio that it joins at the month's end, if eligible."}
      - *status

  - name: sorted_portfolio_returns
    description: What the sorted portfolios earn. One row for each sort, portfolio and month.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [sort_id, portfolio, month]}}
    columns:
      - *sort_id
      - &portfolio {name: portfolio, data_type: varchar, description: "{{ doc('sort_portfolio') }}"}
      - {name: month, data_type: date, description: The first day of the month in which the return is earned.}
      - {name: total_return, data_type: double, description: With dividends and delisting returns.}
      - {name: stock_count, data_type: integer, description: "Stocks that earned it; with several cohorts, their mean."}
      - {name: formation_beta, data_type: double, description: "The stocks' mean beta at formation, by the sort's weights."}
      - &mean_market_cap {name: mean_market_cap, data_type: double, description: The stocks' mean cap at formation in dollars.}
      - *status

  - name: portfolio_alphas
    description: The intercept of a portfolio's excess return. One row for each sort, portfolio and factor model.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [sort_id, portfolio, factor_model]}}
    columns:
      - *sort_id
      - *portfolio
      - {name: factor_model, data_type: varchar, description: "mean for no factors, capm, ff3, ff3_momentum and so on."}
      - {name: alpha, data_type: double, description: A monthly return.}
      - &t_statistic {name: t_statistic, data_type: double, description: "Newey-West, with Bartlett weights."}
      - {name: r_squared, data_type: double, description: The share of variance that the factors explain.}
      - {name: first_month, data_type: date, description: The first month with a return and every factor.}
      - {name: last_month, data_type: date, description: The last such month.}
      - *observation_count
      - {name: hac_lags, data_type: integer, description: The lags behind the t-statistic.}
      - *status

  - name: portfolio_statistics
    description: Each portfolio over its whole sample. One row for each sort and portfolio.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [sort_id, portfolio]}}
    columns:
      - *sort_id
      - *portfolio
      - {name: mean_return, data_type: double, description: "The mean monthly return, not in excess of the bill's."}
      - *t_statistic
      - {name: standard_deviation, data_type: double, description: That of the monthly returns.}
      - {name: pre_formation_beta, data_type: double, description: The mean of the monthly formation betas.}
      - {name: post_formation_beta, data_type: double, description: The sort's regression on the portfolio's own returns.}
      - *mean_market_cap
      - {name: mean_stock_count, data_type: double, description: The mean of the monthly counts.}
      - *observation_count
      - *status
