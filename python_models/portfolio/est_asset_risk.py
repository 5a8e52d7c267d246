from tailhouse.estimates.models import first_rebuilt_day, setting
from tailhouse.estimates.portfolio.forecasts import estimate_assets
from tailhouse.estimates.portfolio.inputs import method_of, read_histories


def model(dbt, session):
    """Forecast each asset's value at risk and expected shortfall at every close."""
    dbt.config(materialized="incremental_by_month", event_time="date")
    method = method_of(
        setting(session, "volatility_paths"),
        setting(session, "risk_drift"),
        setting(session, "risk_refit_months"),
        setting(session, "volatility_first_date"),
    )
    month_ends = dbt.ref("int_long_run_month_ends").to_arrow_table()
    return estimate_assets(read_histories(dbt.ref("int_asset_days")), month_ends, method, first_rebuilt_day(session))
