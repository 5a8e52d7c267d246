from tailhouse.estimates.equity.hellinger import DAILY, estimate_tail_risk


def model(dbt, session):
    """Estimate Hellinger tail risk for every trading day."""
    dbt.config(materialized="cached_table")
    specs = dbt.ref("hellinger_specs").filter("is_daily").to_arrow_table()
    returns = dbt.ref("int_basis_returns_daily").to_arrow_table()
    days = dbt.ref("int_basis_days").to_arrow_table()
    return estimate_tail_risk(returns, days, specs, DAILY)
