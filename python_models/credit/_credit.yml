models:
  - name: est_cat_components
    description: The principal components of CAT's term structure. One row for each loss threshold, component and horizon.
  - name: est_cat_surface
    description: CAT and its band at every threshold, and the distribution of defaults at month ends. One row for each day and horizon.
  - name: est_cds_beliefs
    description: Investors' beliefs, and the average firm's curve in the data and in the model. One row for each day.
  - name: est_cds_firms
    description: Maximum-likelihood parameters. One row for each firm that is ever in the pool.
  - name: est_cds_idiosyncratic
    description: A firm's own default intensity and exposure to frailty. One row for each firm and day.
  - name: est_cds_regimes
    description: The average firm's five parameters, and the others that fit as well. One row in all.
  - name: est_cds_survival
    description: Bootstrapped survival probabilities. One row for each name and day.
