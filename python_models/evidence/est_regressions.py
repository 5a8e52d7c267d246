from tailhouse.estimates.evidence.battery import trials_of
from tailhouse.estimates.evidence.regressions import estimate_regressions
from tailhouse.estimates.models import changed


def model(dbt, session):
    """Estimate every predictive regression and probit."""
    dbt.config(materialized="cached_table")
    rows = dbt.ref("int_regression_trials").filter("is_covered")
    trials = trials_of(changed(rows, "regression_id").to_arrow_table(), dbt.ref("int_evidence_values").to_arrow_table())
    return estimate_regressions(trials)
