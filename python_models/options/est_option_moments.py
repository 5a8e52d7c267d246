from tailhouse.estimates.models import recent
from tailhouse.estimates.options import BATCH_ROWS, estimate_moments


def model(dbt, session):
    """Compute model-free volatility and risk-neutral moments for the expiries nearest 30 days."""
    dbt.config(materialized="incremental_by_month", event_time="date")
    chains = recent(dbt.ref("int_option_term_chains")).order("date, underlying, expiry, strike")
    return estimate_moments(chains.to_arrow_reader(BATCH_ROWS))
