from tailhouse.estimates.evidence.exposures import estimate_exposures


def model(dbt, session):
    """Regress each asset's monthly return on the change in each headline measure, with the market and without it."""
    dbt.config(materialized="cached_table")
    lists = ", ".join(
        f"list({name} order by month) as {name}s" for name in ("month", "total_return", "market_return", "change")
    )
    pairs = dbt.ref("int_exposure_months").aggregate(f"asset_id, measure_id, {lists}").order("asset_id, measure_id")
    return estimate_exposures(pairs.to_arrow_table())
