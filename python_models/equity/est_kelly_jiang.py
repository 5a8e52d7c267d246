from tailhouse.estimates.equity.cross_sections import estimate_kelly_jiang
from tailhouse.estimates.models import recent, setting


def model(dbt, session):
    """Estimate the tail of each finished month's pooled daily returns."""
    dbt.config(materialized="incremental_by_month", event_time="month")
    least = setting(session, "kelly_jiang_min_exceedances")
    days = recent(dbt.ref("int_stock_days")).filter("is_daily").to_arrow_table()
    return estimate_kelly_jiang(recent(dbt.ref("int_stock_returns_daily")), days, least)
