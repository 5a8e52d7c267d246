from tailhouse.estimates.credit.model import estimate_firms
from tailhouse.estimates.models import setting


def model(dbt, session):
    """Estimate each pool member's parameters by maximum likelihood, on its days with a complete average curve."""
    dbt.config(materialized="cached_table")
    density = setting(session, "cds_transition_density")
    regimes = dbt.ref("est_cds_regimes").to_arrow_table()
    sample = dbt.ref("int_cds_estimation_sample")
    average = sample.filter("entity_id is null and survival_10y is not null").set_alias("average")
    members = sample.filter("is_in_pool").select("entity_id").distinct().set_alias("members")
    curves = sample.join(members, "entity_id", "semi").join(average, "date", "semi").order("entity_id, date")
    return estimate_firms(regimes, average.to_arrow_table(), curves.to_arrow_table(), density)
