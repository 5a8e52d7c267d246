from tailhouse.estimates.models import first_rebuilt_day, setting
from tailhouse.estimates.portfolio.forecasts import estimate_portfolios
from tailhouse.estimates.portfolio.inputs import method_of, read_portfolios


def model(dbt, session):
    """Forecast each portfolio's value at risk and expected shortfall at every close."""
    dbt.config(materialized="incremental_by_month", event_time="date")
    method = method_of(
        setting(session, "volatility_paths"),
        setting(session, "risk_drift"),
        setting(session, "risk_refit_months"),
        setting(session, "volatility_first_date"),
    )
    portfolios = read_portfolios(
        dbt.ref("int_holdings"), dbt.ref("int_asset_days"), setting(session, "volatility_max_gap_days")
    )
    return estimate_portfolios(portfolios, method, first_rebuilt_day(session))
