from tailhouse.estimates.equity.cross_sections import LEAD_MONTHS, estimate_stock_tail_risk
from tailhouse.estimates.models import recent


def model(dbt, session):
    """Estimate Hellinger tail risk from the components of all stocks, or of one sector's."""
    dbt.config(materialized="incremental_by_month", event_time="date")
    specs = dbt.ref("hellinger_specs").filter("basis in ('stocks', 'financial_stocks', 'real_stocks')").to_arrow_table()
    days = recent(dbt.ref("int_stock_days"), months=LEAD_MONTHS).filter("is_daily").to_arrow_table()
    returns = recent(dbt.ref("int_classified_returns_daily"), months=LEAD_MONTHS)
    return estimate_stock_tail_risk(returns, days, specs)
