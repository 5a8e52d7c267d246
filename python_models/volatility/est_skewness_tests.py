from tailhouse.estimates.models import setting
from tailhouse.estimates.volatility.skewness import estimate_tests


def model(dbt, session):
    """Test whether each model has the long-term skewness of the data."""
    dbt.config(materialized="cached_table")
    samples = dbt.ref("int_volatility_samples")
    requests = dbt.ref("int_volatility_requests")
    wanted = requests.filter("analysis = 'skewness_test'")
    return estimate_tests(samples.to_arrow_table(), wanted.to_arrow_table(), setting(session, "volatility_paths"))
