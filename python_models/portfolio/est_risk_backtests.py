from tailhouse.estimates.portfolio.backtests import estimate_backtests


def model(dbt, session):
    """Test every series of daily forecasts against what happened, and score it beside the rivals."""
    dbt.config(materialized="cached_table")
    return estimate_backtests(dbt.ref("int_risk_days"), dbt.ref("int_risk_daily"))
