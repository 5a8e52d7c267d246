import pyarrow as pa

from tailhouse.estimates.evidence.alphas import estimate_joint_tests
from tailhouse.estimates.evidence.pricing import estimate_portfolio_tests


def model(dbt, session):
    """Test whether all the alphas of a sort, or of a set of French's portfolios, are zero."""
    dbt.config(materialized="cached_table")
    series, models = dbt.ref("int_sort_series").to_arrow_table(), dbt.ref("factor_models").to_arrow_table()
    returns = dbt.ref("int_sorted_portfolio_returns").filter("is_counted").to_arrow_table()
    portfolios = dbt.ref("int_test_portfolio_returns").to_arrow_table()
    on_stocks = estimate_joint_tests(returns, series, dbt.ref("int_sorts").to_arrow_table(), models)
    on_portfolios = estimate_portfolio_tests(portfolios, series, dbt.ref("int_pricings").to_arrow_table(), models)
    return pa.concat_tables([on_stocks, on_portfolios])
