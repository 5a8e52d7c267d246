models:
  - name: est_hellinger_portfolios
    description: >-
      Hellinger tail risk on portfolios, with the components and probabilities behind it. One row for each spec and month's
      end, or for each day if the spec is daily.
  - name: est_hellinger_stocks
    description: The same on single stocks. One row for each spec and month.
  - name: est_hellinger_trends
    description: The Hodrick-Prescott trend of each index. One row for each spec and month.
  - name: est_hellinger_whole_sample
    description: The variance that a whole sample's components explain. One row for each spec and sample.
