from tailhouse.estimates.indicators import fit_series


def model(dbt, session):
    """Estimate the indicators that need it: the Cochrane-Piazzesi factors and Bloom's volatility events."""
    dbt.config(materialized="cached_table")
    bonds = dbt.ref("int_derived_series").filter("dataset in ('fama_bliss', 'zero_yields')")
    volatility = dbt.ref("int_series_monthly").filter("dataset = 'bloom' and series = 'volatbl'")
    return fit_series(bonds.union(volatility).to_arrow_table())
