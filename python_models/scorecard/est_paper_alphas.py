from tailhouse.estimates.evidence.alphas import estimate_alphas


def model(dbt, session):
    """Estimate the published sorts' alphas over their papers' samples."""
    dbt.config(materialized="cached_table")
    returns = dbt.ref("int_paper_portfolio_returns").to_arrow_table()
    refs = dbt.ref("int_sort_series"), dbt.ref("int_sorts"), dbt.ref("factor_models")
    return estimate_alphas(returns, *(ref.to_arrow_table() for ref in refs))
