from tailhouse.estimates.quality import judge_extremes


def model(dbt, session):
    """Have Great Expectations judge each check's extremes against its limits."""
    dbt.config(materialized="cached_table")
    return judge_extremes(dbt.ref("int_quality_extremes").to_arrow_table())
