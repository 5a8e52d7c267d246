models:
  - name: int_firms_monthly
    description: The market value and liabilities known at a month's end. One row for each firm and month with a market value.
  - name: int_risk_months
    description: The return of a whole month, or null. One row for each asset or portfolio and finished month.
  - name: int_systemic_returns_daily
    description: Log returns in percent between the market's sessions, in finished months. One row for each asset and day.
  - name: int_systemic_risk_monthly
    description: Marginal expected shortfalls joined to balance sheets. One row for each asset and month.
  - name: int_total_srisk
    description: The sum of the firms' expected capital shortfalls. One row for each month in which a firm has a market value.
    config:
      meta:
        family: volatility
        measures:
          - id: srisk
            column: total_srisk
            name: Total SRISK
            unit: billions of dollars
            description: The capital that the firms in firms/ are expected to lack if the market falls sharply.
            is_headline: true
    columns:
      - {name: month, data_type: date}
