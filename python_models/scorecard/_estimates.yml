models:
  - name: est_paper_alphas
    description: Alphas over the papers' samples. One row for each published sort, portfolio and factor model.
  - name: est_printed_quotes
    description: The tail index white paper's figures from its printed prices. One row for each statistic and strike.
