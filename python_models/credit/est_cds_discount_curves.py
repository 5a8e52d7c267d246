from tailhouse.estimates.credit.curves import estimate_discount_curves
from tailhouse.estimates.models import recent


def model(dbt, session):
    """Bootstrap the zero curve that discounts each day's CDS."""
    dbt.config(materialized="incremental_by_month", event_time="date")
    quotes = recent(dbt.ref("int_cds_rate_quotes"))
    return estimate_discount_curves(quotes.order("date, tenor_months").to_arrow_table())
