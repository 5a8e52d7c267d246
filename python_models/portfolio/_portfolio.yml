models:
  - name: est_asset_risk
    description: Real-time VaR and shortfall. One row for each asset, day, horizon and tail probability, with or without a drift.
  - name: est_portfolio_days
    description: A portfolio's return, with its holdings and weights as lists. One row for each portfolio and day.
  - name: est_portfolio_risk
    description: Real-time VaR and shortfall. One row for each portfolio, day, horizon and tail probability.
  - name: est_risk_backtests
    description: Tests and scores of the daily forecasts. One row for each asset or portfolio, horizon and tail probability.
  - name: est_shortfall_shares
    description: Shares of the latest expected shortfall. One row for each portfolio, holding, horizon and tail probability.
