from tailhouse.estimates.models import recent, setting
from tailhouse.estimates.volatility.simulation import estimate_forecasts


def model(dbt, session):
    """Forecast value at risk at each month's end, from a fit to the returns known by then."""
    dbt.config(materialized="incremental_by_month", event_time="as_of_date")
    samples = recent(dbt.ref("int_volatility_samples"), "as_of_date")
    requests = recent(dbt.ref("int_volatility_requests"), "as_of_date")
    wanted = requests.filter("analysis = 'real_time'")
    return estimate_forecasts(samples.to_arrow_table(), wanted.to_arrow_table(), setting(session, "volatility_paths"))
