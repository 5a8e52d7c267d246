from tailhouse.estimates.models import setting
from tailhouse.estimates.portfolio.books import estimate_shares
from tailhouse.estimates.portfolio.inputs import method_of, read_portfolios


def model(dbt, session):
    """Split each portfolio's latest expected shortfall among its holdings."""
    dbt.config(materialized="cached_table")
    method = method_of(
        setting(session, "volatility_paths"),
        setting(session, "risk_drift"),
        setting(session, "risk_refit_months"),
        setting(session, "volatility_first_date"),
    )
    portfolios = read_portfolios(
        dbt.ref("int_holdings"), dbt.ref("int_asset_days"), setting(session, "volatility_max_gap_days")
    )
    return estimate_shares(portfolios, method)
