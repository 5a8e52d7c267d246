from tailhouse.estimates.evidence.battery import trials_of
from tailhouse.estimates.evidence.forecasts import estimate_quantiles
from tailhouse.estimates.models import changed, setting


def model(dbt, session):
    """Estimate the headline measures' quantile regressions, and score their forecasts."""
    dbt.config(materialized="cached_table")
    rows = dbt.ref("int_regression_trials").filter("is_covered and is_headline and quantiles is not null")
    trials = trials_of(changed(rows, "regression_id").to_arrow_table(), dbt.ref("int_evidence_values").to_arrow_table())
    return estimate_quantiles(trials, setting(session, "forecast_training_months"))
