from tailhouse.estimates.credit.curves import estimate_discount_curves


def model(dbt, session):
    """Bootstrap the zero curve that discounts each day's CDS."""
    dbt.config(materialized="cached_table", event_time="date")
    return estimate_discount_curves(dbt.ref("int_cds_rate_quotes").order("date, tenor_months").to_arrow_table())
