models:
  - name: est_hellinger_daily
    description: Hellinger tail risk on portfolios. One row for each daily spec and day.
  - name: est_hellinger_monthly
    description: Hellinger tail risk on portfolios, with its probabilities and components. One row for each spec and month.
  - name: est_hellinger_stocks
    description: The same on single stocks. One row for each spec and month.
  - name: est_hellinger_trends
    description: The Hodrick-Prescott trend of each index. One row for each spec and month.
  - name: est_hellinger_whole_sample
    description: The variance that a whole sample's components explain. One row for each spec and sample.
