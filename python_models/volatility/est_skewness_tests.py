from tailhouse.estimates.models import recent, setting
from tailhouse.estimates.volatility.skewness import estimate_tests


def model(dbt, session):
    """Test whether each model has the long-term skewness of the data."""
    dbt.config(materialized="incremental_by_month", event_time="as_of_date")
    samples = recent(dbt.ref("int_volatility_samples"), "as_of_date")
    requests = recent(dbt.ref("int_volatility_requests"), "as_of_date")
    wanted = requests.filter("analysis = 'skewness_test'")
    return estimate_tests(samples.to_arrow_table(), wanted.to_arrow_table(), setting(session, "volatility_paths"))
