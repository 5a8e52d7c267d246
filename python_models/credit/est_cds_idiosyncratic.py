from tailhouse.estimates.credit.model import idiosyncratic_paths


def model(dbt, session):
    """Infer each firm's own default intensity and its exposure to frailty on each day."""
    dbt.config(materialized="cached_table", event_time="date")
    regimes, firms = dbt.ref("est_cds_regimes"), dbt.ref("est_cds_firms")
    beliefs = dbt.ref("est_cds_beliefs").select("date, frailty_probability, extreme_probability")
    curves = dbt.ref("int_cds_usable_curves").join(firms.select("entity_id, day_count"), "entity_id", "left")
    curves = curves.filter("is_in_pool or day_count is not null").join(beliefs, "date").order("entity_id, date")
    return idiosyncratic_paths(regimes.to_arrow_table(), firms.to_arrow_table(), curves.to_arrow_table())
