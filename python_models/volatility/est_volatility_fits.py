from tailhouse.estimates.models import recent
from tailhouse.estimates.volatility.fits import estimate_fits


def model(dbt, session):
    """Fit each volatility model, with robust standard errors and conditional volatilities."""
    dbt.config(materialized="incremental_by_month", event_time="as_of_date")
    samples = recent(dbt.ref("int_volatility_samples"), "as_of_date")
    requests = recent(dbt.ref("int_volatility_requests"), "as_of_date")
    wanted = requests.filter("analysis <> 'real_time'")
    return estimate_fits(samples.to_arrow_table(), wanted.to_arrow_table())
