from tailhouse.estimates.volatility.fits import estimate_fits


def model(dbt, session):
    """Fit each volatility model, with robust standard errors and conditional volatilities."""
    dbt.config(materialized="cached_table")
    samples = dbt.ref("int_volatility_samples")
    requests = dbt.ref("int_volatility_requests")
    wanted = requests.filter("analysis <> 'real_time'")
    return estimate_fits(samples.to_arrow_table(), wanted.to_arrow_table())
