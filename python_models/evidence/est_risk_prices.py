from tailhouse.estimates.evidence.pricing import estimate_prices
from tailhouse.estimates.models import changed


def model(dbt, session):
    """Estimate the price of each measure's risk by Fama and MacBeth's two passes."""
    dbt.config(materialized="cached_table")
    refs = (
        dbt.ref("int_stock_months"),
        dbt.ref("int_test_portfolio_returns"),
        dbt.ref("int_sort_series"),
        changed(dbt.ref("int_pricings"), "pricing_id"),
    )
    return estimate_prices(dbt.ref("int_sortable_stocks"), *(ref.to_arrow_table() for ref in refs))
