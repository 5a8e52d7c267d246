models:
  - name: int_asset_days
    description: The price, log return and status of everything in prices/ and returns/. One row for each asset and day, or month's end.
  - name: int_holdings
    description: The holdings, with lots added up and weights in decimals. One row for each portfolio, date and asset.
  - name: int_risk_daily
    description: The forecasts of assets and portfolios together. One row for each of them, day, horizon and tail probability.
  - name: int_risk_days
    description: The returns of assets and portfolios together. One row for each of them and day, or month's end.
