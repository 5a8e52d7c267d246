from tailhouse.estimates.evidence.battery import trials_of
from tailhouse.estimates.evidence.forecasts import estimate_forecasts
from tailhouse.estimates.models import changed, setting


def model(dbt, session):
    """Make out-of-sample forecasts, and test them against those made without the measure."""
    dbt.config(materialized="cached_table")
    rows = dbt.ref("int_regression_trials").filter("is_covered and has_forecasts")
    trials = trials_of(changed(rows, "regression_id").to_arrow_table(), dbt.ref("int_evidence_values").to_arrow_table())
    return estimate_forecasts(trials, setting(session, "forecast_training_months"))
