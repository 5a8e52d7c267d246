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
      - &is_real_time
        name: is_real_time
        data_type: boolean
        description: False if a measure in it uses later data, or if its stocks are only survivors.
      - {name: is_simulated, data_type: boolean, description: "Whether its stocks, its measures or any factor are simulated."}
      - &status {name: status, data_type: varchar, description: "{{ doc('status') }}"}
      - {name: min_stocks, data_type: integer, description: A month is thin if any portfolio has fewer stocks than this.}
      - {name: thin_month_count, data_type: integer, description: Thin months among those with a long-short return.}
      - &is_thin
        name: is_thin
        data_type: boolean
        description: Whether the tests include thin months, because fewer than 24 others exist.
      - &is_survivors_only
        name: is_survivors_only
        data_type: boolean
        description: Whether it uses months in which the stock files hold only stocks that lasted to their end.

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
      - {name: is_thin, data_type: boolean, description: Whether any portfolio has fewer stocks than `min_stocks` this month.}
      - *is_survivors_only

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
      - *is_thin
      - *is_survivors_only
      - *is_real_time
      - *is_simulated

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
      - *is_thin
      - *is_survivors_only
      - *is_real_time
      - *is_simulated

  - name: risk_prices
    description: >
      What a unit of beta to a measure earns, by Fama and MacBeth's two passes. One row for each test and term; a test
      that cannot be made has only its row for the measure.
    config: &priced {meta: {needs: "French's factors and portfolios in french/ or stocks in stocks/, and any measure"}}
    data_tests:
      - well_formed: {arguments: {key: [pricing_id, term]}}
    columns:
      - {name: pricing_id, data_type: varchar, description: "The measure's id, two underscores and the test's."}
      - {name: term, data_type: varchar, description: "`measure`, `constant` or a control."}
      - {name: measure_id, data_type: varchar, description: "{{ doc('measure_id') }}"}
      - {name: test_id, data_type: varchar, description: The row of the seed pricing_specs.}
      - &assets {name: assets, data_type: varchar, description: "`stocks`, or a set of French's portfolios."}
      - &first_month {name: first_month, data_type: date, description: The first month of returns used.}
      - &last_month {name: last_month, data_type: date, description: The last.}
      - {name: estimate, data_type: double, description: The mean monthly return on a unit of beta.}
      - {name: t_statistic, data_type: double, description: "With Shanken's errors, which allow for estimated betas."}
      - {name: unadjusted_t_statistic, data_type: double, description: With Fama and MacBeth's own errors.}
      - {name: p_value, data_type: double, description: "Two-sided, from `t_statistic` and the normal law."}
      - *observation_count
      - {name: mean_asset_count, data_type: double, description: Assets in the mean month's cross-section.}
      - *is_survivors_only
      - name: is_real_time
        data_type: boolean
        description: False if a measure or a beta uses later data, or if its stocks are only survivors.
      - *is_simulated
      - *status

  - name: grs_tests
    description: >
      Gibbons, Ross and Shanken's test that a factor model leaves no alpha in a set of portfolios. One row for each set
      and factor model.
    config: *priced
    data_tests:
      - well_formed: {arguments: {key: [assets_id, factor_model]}}
    columns:
      - name: assets_id
        data_type: varchar
        description: A sort's id, a set of French's portfolios, or a `pricing_id` for that set's quintiles by beta.
      - {name: factor_model, data_type: varchar, description: A row of the seed factor_models whose factors are all traded.}
      - {name: measure_id, data_type: varchar, description: "The measure whose betas sort the portfolios, if any."}
      - *assets
      - *first_month
      - *last_month
      - {name: f_statistic, data_type: double, description: The statistic.}
      - {name: p_value, data_type: double, description: Its p-value under the F distribution.}
      - {name: mean_absolute_alpha, data_type: double, description: The mean size of the monthly alphas.}
      - {name: asset_count, data_type: integer, description: Portfolios in the set.}
      - *observation_count
      - *is_thin
      - *is_survivors_only
      - *is_real_time
      - *is_simulated
      - *status
