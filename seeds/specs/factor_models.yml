seeds:
  - name: factor_models
    description: One row for each model against which the sorted portfolios' alphas are measured.
    config:
      meta:
        key: [factor_model]
        rules:
          factor_model takes lower-case letters, digits and underscores, and is not raw: >-
            regexp_full_match(factor_model, '[a-z0-9_]+') and factor_model <> 'raw'
          factors are among market, smb, hml, rmw, cma, momentum, liquidity and volatility, parted by spaces: >-
            regexp_full_match(factors, '((market|smb|hml|rmw|cma|momentum|liquidity|volatility)( +|$))+')
    columns:
      - {name: factor_model, data_type: varchar, description: The model's key in portfolio_alphas.}
      - name: factors
        data_type: varchar
        description: Its factors. With none, the alpha is the mean excess return.
        config: {meta: {optional: true}}
