models:
  - name: int_claim_checks
    description: How many results pass each check of a claim. One row for each check.
  - name: int_credit_reproduced
    description: Our values of Seo's figures on CDS. One row for each figure.
  - name: int_equity_reproduced
    description: Our values of the published sorts and explained variances. One row for each figure.
  - name: int_evidence_reproduced
    description: Our values of the published regressions and correlations. One row for each figure.
  - name: int_evidence_results
    description: The statistics that a published figure can point to. One row for each subject, term, horizon and statistic.
  - name: int_options_reproduced
    description: Our values of the tail index paper's figures. One row for each figure.
  - name: int_paper_portfolio_returns
    description: The published sorts' returns within their papers' samples. One row for each sort, portfolio and month.
  - name: int_volatility_reproduced
    description: Our values of Engle's figures. One row for each figure.
