"""Backtests of the real-time forecasts, from Arrow tables to Arrow tables."""

from typing import Any

import pyarrow as pa

from tailhouse.common.arrow import from_rows
from tailhouse.estimates.tasks import run_tasks
from tailhouse.volatility.backtests import backtest_var

BACKTESTS = pa.schema(
    {
        **dict.fromkeys(("asset_id", "model", "innovations", "status"), pa.string()),
        **dict.fromkeys(("horizon_days", "forecast_count", "breach_count", "subsample_count"), pa.int32()),
        **dict.fromkeys(("coverage_p_value", "independence_p_value", "conditional_coverage_p_value"), pa.float64()),
        "tail_probability": pa.float64(),
        "first_month": pa.date32(),
        "last_month": pa.date32(),
        "is_simulated": pa.bool_(),
    }
)


def estimate_backtests(series: pa.Table) -> pa.Table:
    """A row for each series of forecasts, which lists its `breaches` and their `origins`."""
    return from_rows(BACKTESTS, run_tasks(backtest_series, series.to_pylist(), "Backtests"))


def backtest_series(row: dict[str, Any]) -> dict[str, Any]:
    test = backtest_var(row["breaches"] or [], row["tail_probability"], row["horizon_days"], row["origins"] or [])
    return {**row, **test._asdict()}
