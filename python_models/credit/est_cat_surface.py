from tailhouse.estimates.credit.cat import estimate_surfaces
from tailhouse.estimates.models import recent


def model(dbt, session):
    """Compute CAT and its band for each day, and the whole distribution of defaults at month ends."""
    dbt.config(materialized="incremental_by_month", event_time="date")
    pool = recent(dbt.ref("est_cds_idiosyncratic")).filter("is_in_pool and idiosyncratic_intensity is not null")
    return estimate_surfaces(
        dbt.ref("est_cds_regimes").to_arrow_table(),
        dbt.ref("est_cds_firms").to_arrow_table(),
        recent(dbt.ref("est_cds_beliefs")).to_arrow_table(),
        pool.order("date, entity_id").to_arrow_table(),
        dbt.ref("cat_specs").to_arrow_table(),
    )
