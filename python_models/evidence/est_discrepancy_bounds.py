from tailhouse.estimates.evidence.bounds import estimate_bounds


def model(dbt, session):
    """Estimate the minimum-discrepancy bounds, and the disaster model's discrepancy beside them."""
    dbt.config(materialized="cached_table")
    return estimate_bounds(dbt.ref("int_bound_returns").to_arrow_table(), dbt.ref("bound_specs").to_arrow_table())
