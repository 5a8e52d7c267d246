from tailhouse.estimates.equity.hellinger import whole_sample_shares


def model(dbt, session):
    """Run one principal component analysis on each whole sample, and keep the variance that it explains."""
    dbt.config(materialized="cached_table")
    specs = dbt.ref("hellinger_specs").to_arrow_table()
    returns = dbt.ref("int_basis_returns_daily").to_arrow_table()
    return whole_sample_shares(returns, specs, dbt.ref("int_hellinger_samples").to_arrow_table())
