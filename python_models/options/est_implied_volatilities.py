from tailhouse.estimates.models import recent
from tailhouse.estimates.options import BATCH_ROWS, add_implied_volatilities


def model(dbt, session):
    """Compute Black's implied volatility of every out-of-the-money quote."""
    dbt.config(materialized="incremental_by_month", event_time="date")
    return add_implied_volatilities(recent(dbt.ref("int_option_prices")).to_arrow_reader(BATCH_ROWS))
