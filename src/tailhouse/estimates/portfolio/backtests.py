"""The backtests of every asset's and portfolio's daily forecasts, as an Arrow table."""

from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from tailhouse.common.arrow import from_rows
from tailhouse.common.sql_text import literal
from tailhouse.estimates.portfolio.inputs import History, in_blocks, read_histories
from tailhouse.estimates.tasks import run_tasks
from tailhouse.portfolio.backtests import SCORE_COLUMNS, backtest_series, realized_losses
from tailhouse.portfolio.tails import TAIL_PROBABILITIES

COUNTS = ("horizon_days", "forecast_count", "breach_count", "recent_forecast_count", "recent_breach_count")
NUMBERS = ("tail_probability", "coverage_p_value", "independence_p_value", "shortfall_p_value", "shortfall_ratio")
BACKTESTS = pa.schema(
    {
        **dict.fromkeys(("asset_id", "traffic_light", "best_model", "status"), pa.string()),
        **dict.fromkeys(COUNTS, pa.int32()),
        **dict.fromkeys((*NUMBERS, *SCORE_COLUMNS), pa.float64()),
        **dict.fromkeys(("first_date", "last_date"), pa.date32()),
        "is_simulated": pa.bool_(),
    }
)
FORECASTS = "date, horizon_days, tail_probability, value_at_risk, expected_shortfall"


class Task(NamedTuple):
    history: History
    forecasts: pa.Table


def estimate_backtests(days: DuckDBPyRelation, risk: DuckDBPyRelation) -> pa.Table:
    """A row for each asset and tail probability at one and ten days, and at any horizon that has a history."""
    rows = []
    for label, block in in_blocks(read_histories(days), "backtests"):
        known = (risk.filter(f"asset_id = {literal(one.asset_id)} and status = 'ok'") for one in block)
        tasks = [Task(one, own.select(FORECASTS).to_arrow_table()) for one, own in zip(block, known, strict=True)]
        rows += [row for found in run_tasks(backtest_asset, tasks, label, holds_lock=True) for row in found]
    return from_rows(BACKTESTS, rows)


def backtest_asset(task: Task) -> list[dict[str, Any]]:
    series = task.history.asset.series
    dates, horizons, tails, *values = (column.to_numpy() for column in task.forecasts.columns)
    days, places = series.dates.searchsorted(dates), TAIL_PROBABILITIES.searchsorted(tails)
    asset = {"asset_id": task.history.asset_id, "is_simulated": bool(task.history.is_simulated[-1])}
    rows = []
    for horizon in sorted({1, 10, series.step_days, *np.unique(horizons).tolist()}):
        is_own, steps = horizons == horizon, max(horizon // series.step_days, 1)
        value_at_risk, shortfall = np.full((2, len(series.dates), len(TAIL_PROBABILITIES)), np.nan)
        value_at_risk[days[is_own], places[is_own]], shortfall[days[is_own], places[is_own]] = (
            v[is_own] for v in values
        )
        is_tested = np.isfinite(value_at_risk + realized_losses(series.log_returns, steps)[:, None])
        if horizon > max(10, series.step_days) and not is_tested.any():
            continue
        tests = backtest_series(
            series.log_returns, value_at_risk, shortfall, TAIL_PROBABILITIES, steps, not series.is_monthly
        )
        for test, tested in zip(tests, (series.dates[column] for column in is_tested.T), strict=True):
            span = {"first_date": tested[0].item(), "last_date": tested[-1].item()} if len(tested) else {}
            status = {"status": "monthly_data"} if horizon < series.step_days else {}
            rows.append({**asset, "horizon_days": horizon, **test, **span, **status})
    return rows
