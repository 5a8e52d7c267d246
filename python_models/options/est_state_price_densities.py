from tailhouse.estimates.models import recent, setting
from tailhouse.estimates.options import BATCH_ROWS, estimate_densities


def model(dbt, session):
    """Estimate each underlying's 30-day state-price density on each day, with its value at risk and shortfall."""
    dbt.config(materialized="incremental_by_month", event_time="date")
    smiles = (
        recent(dbt.ref("int_implied_volatilities"))
        .filter("calendar_days between 7 and 75")
        .select("underlying, date, calendar_days, moneyness, implied_volatility")
        .order("date, underlying, calendar_days, moneyness")
    )
    level = setting(session, "state_price_level")
    return estimate_densities(smiles.to_arrow_reader(BATCH_ROWS), level)
