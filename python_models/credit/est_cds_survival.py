from tailhouse.estimates.credit.curves import ROWS_A_BATCH, bootstrap_curves
from tailhouse.estimates.models import recent


def model(dbt, session):
    """Bootstrap survival to 3, 5, 7 and 10 years for each name and day."""
    dbt.config(materialized="incremental_by_month", event_time="date")
    discount_curves = recent(dbt.ref("est_cds_discount_curves")).to_arrow_table()
    quotes = recent(dbt.ref("int_cds_curves_daily")).order("date, entity_id").to_arrow_reader(ROWS_A_BATCH)
    return bootstrap_curves(discount_curves, quotes)
