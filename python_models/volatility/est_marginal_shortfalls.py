from tailhouse.estimates.models import recent, setting
from tailhouse.estimates.volatility.systemic import WINDOW_MONTHS, Design, estimate_shortfalls


def model(dbt, session):
    """Estimate each asset's expected loss in a fall of the market, from the returns known at each month's end."""
    dbt.config(materialized="incremental_by_month", event_time="month")
    design = Design(
        setting(session, "systemic_market"),
        setting(session, "systemic_market_fall"),
        setting(session, "systemic_horizon_days"),
        setting(session, "systemic_paths"),
        setting(session, "systemic_refit_months"),
    )
    returns = dbt.ref("int_systemic_returns_daily")
    wanted = recent(returns).filter("is_in_last_week").select("asset_id, date_trunc('month', date)::date as month")
    history = recent(returns, months=WINDOW_MONTHS + design.refit_months).select("asset_id, date, percent_return")
    return estimate_shortfalls(history.to_arrow_table(), wanted.distinct().order("all").to_arrow_table(), design)
