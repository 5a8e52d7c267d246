from tailhouse.estimates.models import recent, setting
from tailhouse.estimates.volatility.skewness import estimate_critical_values


def model(dbt, session):
    """Simulate the critical values of the test of long-term skewness."""
    dbt.config(materialized="incremental_by_month", event_time="as_of_date")
    samples = recent(dbt.ref("int_volatility_samples"), "as_of_date")
    requests = recent(dbt.ref("int_volatility_requests"), "as_of_date")
    wanted = requests.filter("analysis = 'critical_values'")
    return estimate_critical_values(samples.to_arrow_table(), wanted.to_arrow_table(), setting(session, "effort"))
