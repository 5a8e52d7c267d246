from tailhouse.estimates.evidence.alphas import estimate_alphas


def model(dbt, session):
    """Estimate mean returns, alphas and post-formation betas over each sort's whole sample."""
    dbt.config(materialized="cached_table")
    refs = (
        dbt.ref("int_sorted_portfolio_returns").filter("is_counted"),
        dbt.ref("int_sort_series"),
        dbt.ref("int_sorts"),
        dbt.ref("factor_models"),
    )
    return estimate_alphas(*(ref.to_arrow_table() for ref in refs))
