from tailhouse.estimates.evidence.battery import trials_of
from tailhouse.estimates.evidence.leagues import estimate_leagues
from tailhouse.estimates.models import setting


def model(dbt, session):
    """Test every measure against each target on a common sample."""
    dbt.config(materialized="cached_table")
    rows = dbt.ref("int_regression_trials").filter("measure_id is not null and league_horizons is not null")
    trials = trials_of(rows.to_arrow_table(), dbt.ref("int_evidence_values").to_arrow_table())
    return estimate_leagues(trials, setting(session, "league_min_months"), setting(session, "forecast_training_months"))
