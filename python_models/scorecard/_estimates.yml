models:
  - name: est_paper_alphas
    description: Alphas over the papers' samples. One row for each published sort, portfolio and factor model.
