from tailhouse.estimates.credit.model import estimate_beliefs
from tailhouse.estimates.models import recent


def model(dbt, session):
    """Infer investors' beliefs from the average firm's curve on each day."""
    dbt.config(materialized="incremental_by_month", event_time="date")
    regimes = dbt.ref("est_cds_regimes").to_arrow_table()
    days = recent(dbt.ref("int_cds_days")).to_arrow_table()
    return estimate_beliefs(regimes, days, recent(dbt.ref("est_cds_discount_curves")).to_arrow_table())
