models:
  - name: int_bound_returns
    description: Monthly returns for the discrepancy bounds. One row for each list of assets, asset and month.
  - name: int_evidence_series
    description: Every measure and indicator that a spec can name. One row for each series.
  - name: int_evidence_values
    description: Those series' values. One row for each series and month.
  - name: int_regression_terms
    description: The regressions' estimates, unnested. One row for each regression, horizon and term.
  - name: int_regression_trials
    description: Each spec paired with each measure, and whether it covers that measure. One row for each pair, or each benchmark.
  - name: int_sort_series
    description: The factors and measures that sorts use. One row for each series and month.
  - name: int_sorted_portfolio_returns
    description: Portfolio returns within each sort's sample. One row for each sort, portfolio and month.
  - name: int_sortable_stocks
    description: What sorts and pricing tests read of the monthly panel. One row for each stock and finished month.
  - name: int_sorts
    description: The sort specs, with the default row applied to each headline measure. One row for each sort.
  - name: int_unmatched_specs
    description: Tickers and measures that a spec names and no input gives. One row for each spec seed and name.
  - name: int_var_systems
    description: Each VAR spec paired with each measure that it covers. One row for each pair.
  - name: int_pricings
    description: Each pricing spec paired with each measure that it covers. One row for each pair.
  - name: int_survivor_spells
    description: The spells in which the stock files hold only survivors. One row for each spell.
  - name: int_test_portfolio_returns
    description: Monthly returns of the sets of French's portfolios that pricing specs name. One row for each portfolio and month.
