models:
  - name: est_marginal_shortfalls
    description: MES and long-run MES against the market. One row for each asset and finished month.
