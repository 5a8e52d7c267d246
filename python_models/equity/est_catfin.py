from tailhouse.equity.catfin import catfin
from tailhouse.estimates.tasks import run_tasks


def model(dbt, session):
    """Estimate the value at risk of each month's financial firms."""
    dbt.config(materialized="cached_table")
    months = dbt.ref("int_financial_cross_sections").to_arrow_table().to_pylist()
    results = run_tasks(catfin, [month["excess_returns"] or [] for month in months], "CATFIN months")
    return [
        month | result._asdict() | {"status": month["lacking"] or result.status}
        for month, result in zip(months, results, strict=True)
    ]
