from tailhouse.estimates.credit.model import estimate_regimes


def model(dbt, session):
    """Estimate the average firm's five parameters."""
    dbt.config(materialized="cached_table")
    return estimate_regimes(dbt.ref("int_cds_estimation_sample").filter("entity_id is null").to_arrow_table())
