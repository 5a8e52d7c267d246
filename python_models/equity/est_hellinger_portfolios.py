from tailhouse.estimates.equity.hellinger import estimate_tail_risk
from tailhouse.estimates.models import first_rebuilt_day


def model(dbt, session):
    """Estimate Hellinger tail risk at each month's end, or on each day, and keep the components behind it."""
    dbt.config(materialized="incremental_by_month", event_time="date")
    specs = dbt.ref("hellinger_specs").to_arrow_table()
    returns = dbt.ref("int_basis_returns_daily").to_arrow_table()
    month_ends = dbt.ref("int_basis_days").filter("is_month_end").to_arrow_table()
    return estimate_tail_risk(returns, month_ends, specs, first_rebuilt_day(session))
