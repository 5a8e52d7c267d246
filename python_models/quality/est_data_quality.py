from tailhouse.estimates.quality import judge_profiles


def model(dbt, session):
    """Run the Great Expectations suites on the vendors' monthly profiles."""
    dbt.config(materialized="cached_table")
    specs = dbt.ref("quality_specs").to_arrow_table()
    profiles = dbt.ref("int_quality_profiles").to_arrow_table()
    return judge_profiles(profiles, specs)
