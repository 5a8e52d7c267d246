from tailhouse.estimates.volatility.backtests import estimate_backtests


def model(dbt, session):
    """Run Kupiec's and Christoffersen's tests on each series of forecasts."""
    dbt.config(materialized="cached_table")
    return estimate_backtests(dbt.ref("int_volatility_forecast_series").to_arrow_table())
