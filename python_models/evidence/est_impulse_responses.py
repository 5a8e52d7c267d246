from tailhouse.estimates.evidence.impulses import estimate_responses


def model(dbt, session):
    """Estimate the responses to shocks in Bloom's vector autoregression and its variants."""
    dbt.config(materialized="cached_table")
    systems = dbt.ref("int_var_systems").filter("has_inputs and measure_id is not null").to_arrow_table()
    return estimate_responses(systems, dbt.ref("int_evidence_values").to_arrow_table())
