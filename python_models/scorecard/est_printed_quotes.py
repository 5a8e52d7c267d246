from tailhouse.estimates.evidence.printed_quotes import reproduce_figures


def model(dbt, session):
    """Work the tail index white paper's figures from the prices that it prints."""
    dbt.config(materialized="cached_table")
    return reproduce_figures(dbt.ref("published_quotes").to_arrow_table())
