from tailhouse.estimates.equity.hellinger import estimate_trends


def model(dbt, session):
    """Fit the Hodrick-Prescott trend of the paper's Figure 2 to every spec's index."""
    dbt.config(materialized="cached_table")
    return estimate_trends(dbt.ref("int_hellinger_monthly").to_arrow_table())
