models:
  - name: int_trading_days
    description: The New York Stock Exchange's sessions, numbered. One row for each session.
