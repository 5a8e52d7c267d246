from tailhouse.estimates.equity.hellinger import MONTHLY, estimate_tail_risk


def model(dbt, session):
    """Estimate Hellinger tail risk for every spec and month, and keep the probabilities and components behind it."""
    dbt.config(materialized="cached_table")
    specs = dbt.ref("hellinger_specs").to_arrow_table()
    returns = dbt.ref("int_basis_returns_daily").to_arrow_table()
    month_ends = dbt.ref("int_basis_days").filter("is_month_end").to_arrow_table()
    return estimate_tail_risk(returns, month_ends, specs, MONTHLY)
