from tailhouse.estimates.credit.cat import estimate_components


def model(dbt, session):
    """Find the principal components of CAT's term structure, on the days that the parameters are estimated from."""
    dbt.config(materialized="cached_table")
    sample = dbt.ref("est_cds_regimes").select("last_date")
    return estimate_components(dbt.ref("int_cat_surface_daily").join(sample, "date <= last_date").to_arrow_table())
