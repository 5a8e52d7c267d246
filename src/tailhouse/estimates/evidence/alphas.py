"""Each sorted portfolio's mean return, alphas and post-formation beta, from Arrow tables to an Arrow table."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.common.arrow import from_rows, stack, to_panel
from tailhouse.equity.sorts import LONG_SHORT, Series, excess_of, regressor_of
from tailhouse.estimates.evidence.sorts import MonthlySeries, spec_of
from tailhouse.estimates.history import History
from tailhouse.estimates.tasks import run_tasks
from tailhouse.evidence.pricing import ALPHA_LAGS, gibbons_ross_shanken
from tailhouse.evidence.regression import newey_west_ols
from tailhouse.numerics.arrays import Dates, Floats

# Room before the first return for a change in the measure to be lagged.
LEAD_MONTHS = 2

ALPHAS = pa.schema(
    dict.fromkeys(("sort_id", "portfolio", "factor_model", "status"), pa.string())
    | dict.fromkeys(("alpha", "t_statistic", "r_squared", "post_formation_beta"), pa.float64())
    | dict.fromkeys(("first_month", "last_month"), pa.date32())
    | dict.fromkeys(("observation_count", "hac_lags"), pa.int32())
)
JOINT_TESTS = pa.schema(
    dict.fromkeys(("assets_id", "measure_id", "factor_model", "status"), pa.string())
    | dict.fromkeys(("f_statistic", "p_value", "mean_absolute_alpha"), pa.float64())
    | dict.fromkeys(("first_month", "last_month"), pa.date32())
    | dict.fromkeys(("observation_count", "asset_count"), pa.int32())
)


class AlphaTask(NamedTuple):
    """One sort's portfolios, over consecutive months."""

    sort: dict[str, Any]
    months: Dates
    portfolios: list[str]
    returns: Floats
    series: Series
    factor_models: dict[str, dict[str, Floats]]


def estimate_alphas(returns: pa.Table, series: pa.Table, sorts: pa.Table, factor_models: pa.Table) -> pa.Table:
    """A row for each sort, portfolio and factor model, and one for the mean return under the name `raw`."""
    return stack(ALPHAS, run_tasks(_alphas_of_sort, _tasks(returns, series, sorts, factor_models), "sorts' alphas"))


def estimate_joint_tests(returns: pa.Table, series: pa.Table, sorts: pa.Table, factor_models: pa.Table) -> pa.Table:
    """The test that a sort's alphas are all zero: a row for each sort and factor model."""
    rows: list[dict[str, Any]] = []
    for task in _tasks(returns, series, sorts, factor_models):
        excess = task.returns[:, [name != LONG_SHORT for name in task.portfolios]] - task.series.risk_free[:, None]
        rows += joint_tests(excess, task.months, task.factor_models, {"assets_id": task.sort["sort_id"]})
    return from_rows(JOINT_TESTS, rows)


def joint_tests(
    excess: Floats, months: Dates, factor_models: dict[str, dict[str, Floats]], labels: dict[str, Any]
) -> Iterator[dict[str, Any]]:
    """Gibbons, Ross and Shanken's test, under each model whose factors are all traded."""
    for name, factors in factor_models.items():
        if factors and "volatility" not in factors:
            test = gibbons_ross_shanken(excess, np.column_stack(list(factors.values())))
            status = {"status": _absent_factor(factors) or test.status, "asset_count": excess.shape[1]}
            yield labels | test._asdict() | History(months, {}).span(test.is_used) | status | {"factor_model": name}


def factors_of(factor_models: pa.Table, known: MonthlySeries, months: Dates) -> dict[str, dict[str, Floats]]:
    """Each model's factors by name."""
    models = {row["factor_model"]: (row["factors"] or "").split() for row in factor_models.to_pylist()}
    return {name: dict(zip(ids, known.on(months, ids).T, strict=True)) for name, ids in models.items()}


def _tasks(returns: pa.Table, series: pa.Table, sorts: pa.Table, factor_models: pa.Table) -> list[AlphaTask]:
    known = MonthlySeries(series)
    tasks = []
    for sort in sorts.to_pylist():
        if len(rows := returns.filter(pc.field("sort_id") == sort["sort_id"])):
            panel = to_panel(rows, "month", "portfolio", "total_return")
            earned = panel.dates.astype("datetime64[M]")
            months = np.arange(earned[0] - LEAD_MONTHS, earned[-1] + 1)
            values = np.full((len(months), len(panel.names)), np.nan)
            values[(earned - months[0]).astype(int)] = panel.values
            factors = factors_of(factor_models, known, months)
            tasks.append(AlphaTask(sort, months, panel.names, values, known.of_sort(months, sort), factors))
    return tasks


def _absent_factor(factors: dict[str, Floats]) -> str | None:
    return next((f"no_{name}_factor" for name, values in factors.items() if np.isnan(values).all()), None)


def _alphas_of_sort(task: AlphaTask) -> pa.Table:
    betas = _post_formation_betas(task)
    rows = []
    for portfolio, returns in zip(task.portfolios, task.returns.T, strict=True):
        # A long-short portfolio finances itself.
        excess = returns if portfolio == LONG_SHORT else returns - task.series.risk_free
        key = {"sort_id": task.sort["sort_id"], "portfolio": portfolio}
        rows.append(key | _alpha("raw", returns, {}, task.months) | {"post_formation_beta": betas[portfolio]})
        rows += [key | _alpha(name, excess, factors, task.months) for name, factors in task.factor_models.items()]
    return from_rows(ALPHAS, rows)


def _alpha(factor_model: str, returns: Floats, factors: dict[str, Floats], months: Dates) -> dict[str, Any]:
    fit = newey_west_ols(returns, np.column_stack(list(factors.values())) if factors else None, lags=ALPHA_LAGS)
    used = months[fit.is_used].tolist() or [None]
    return {
        "factor_model": factor_model,
        "status": _absent_factor(factors) or fit.status,
        "alpha": fit.estimates[0],
        "t_statistic": fit.t_statistics[0],
        "r_squared": fit.r_squared,
        "first_month": used[0],
        "last_month": used[-1],
        "observation_count": fit.observation_count,
        "hac_lags": ALPHA_LAGS,
    }


def _post_formation_betas(task: AlphaTask) -> dict[str, float]:
    """The sort's own regression, run once on all of a portfolio's months."""
    spec = spec_of(task.sort)
    regressors = np.column_stack([regressor_of(task.series.measure, spec), task.series.controls])
    columns = [task.portfolios.index(str(rank)) for rank in range(1, spec.portfolios + 1)]
    excess = excess_of(task.returns[:, columns], task.series.risk_free, spec)
    targets = {str(rank): column for rank, column in enumerate(excess.T, 1)} | {
        LONG_SHORT: excess[:, -1] - excess[:, 0]
    }
    return {name: newey_west_ols(target, regressors, lags=0).estimates[1] for name, target in targets.items()}
