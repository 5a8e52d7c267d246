from tailhouse.estimates.evidence.sorts import LOOKBACK_MONTHS, estimate_betas
from tailhouse.estimates.models import changed, recent


def model(dbt, session):
    """Estimate each stock's rolling beta, and assign the stock to a portfolio by it."""
    dbt.config(materialized="incremental_by_month", event_time="month")
    panel = recent(dbt.ref("int_sortable_stocks"), "month", LOOKBACK_MONTHS)
    months = recent(dbt.ref("int_stock_months"), "month", LOOKBACK_MONTHS).to_arrow_table()
    series = dbt.ref("int_sort_series").to_arrow_table()
    return estimate_betas(panel, months, series, changed(dbt.ref("int_sorts"), "sort_id").to_arrow_table())
