from tailhouse.estimates.credit.model import estimate_regimes
from tailhouse.estimates.models import setting


def model(dbt, session):
    """Estimate the average firm's five parameters, and find the others that fit as well."""
    dbt.config(materialized="cached_table")
    curves = dbt.ref("int_cds_estimation_sample").filter("entity_id is null").to_arrow_table()
    return estimate_regimes(curves, setting(session, "cds_normal_intensity"))
