from tailhouse.estimates.models import recent, setting
from tailhouse.estimates.volatility.simulation import Settings, estimate_risk


def model(dbt, session):
    """Simulate each model forward, and measure its term structure of risk and its default risk on the same paths."""
    dbt.config(materialized="incremental_by_month", event_time="as_of_date")
    samples = recent(dbt.ref("int_volatility_samples"), "as_of_date")
    requests = recent(dbt.ref("int_volatility_requests"), "as_of_date")
    wanted = requests.filter("analysis in ('term_structure', 'defaults')")
    settings = Settings(
        setting(session, "volatility_paths"),
        setting(session, "volatility_default_probability"),
        setting(session, "volatility_idiosyncratic"),
    )
    return estimate_risk(samples.to_arrow_table(), wanted.to_arrow_table(), settings)
