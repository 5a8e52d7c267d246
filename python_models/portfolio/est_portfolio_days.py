from tailhouse.estimates.models import setting
from tailhouse.estimates.portfolio.books import portfolio_days
from tailhouse.estimates.portfolio.inputs import read_portfolios


def model(dbt, session):
    """Follow each portfolio's weights and returns from day to day."""
    dbt.config(materialized="cached_table", event_time="date")
    portfolios = read_portfolios(
        dbt.ref("int_holdings"), dbt.ref("int_asset_days"), setting(session, "volatility_max_gap_days")
    )
    return portfolio_days(portfolios)
