from tailhouse.estimates.evidence.battery import trials_of
from tailhouse.estimates.evidence.regressions import estimate_diagnostics
from tailhouse.estimates.models import changed


def model(dbt, session):
    """Estimate Stambaugh's bias and Hodrick's VAR-implied R² for the headline measures."""
    dbt.config(materialized="cached_table")
    rows = dbt.ref("int_regression_trials").filter("is_covered and has_diagnostics and is_headline")
    trials = trials_of(changed(rows, "regression_id").to_arrow_table(), dbt.ref("int_evidence_values").to_arrow_table())
    return estimate_diagnostics(trials)
