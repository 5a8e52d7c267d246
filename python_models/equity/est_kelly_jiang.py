from tailhouse.equity.kelly_jiang import kelly_jiang
from tailhouse.estimates.equity.cross_sections import estimate_pooled_months
from tailhouse.estimates.models import recent


def model(dbt, session):
    """Estimate the tail of each finished month's pooled daily returns."""
    dbt.config(materialized="incremental_by_month", event_time="month")
    days = recent(dbt.ref("int_stock_days")).filter("is_daily").to_arrow_table()
    return estimate_pooled_months(kelly_jiang, recent(dbt.ref("int_stock_returns_daily")), days)
