"""Assets' betas to the tail measures, from Arrow tables to Arrow tables."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from tailhouse.common.arrow import from_rows
from tailhouse.evidence.regression import newey_west_ols

LAGS = 3
STATISTICS = ("beta", "standard_error", "market_beta", "market_standard_error", "total_beta", "total_standard_error")
EXPOSURES = pa.schema(
    dict.fromkeys(("asset_id", "measure_id", "status"), pa.string())
    | dict.fromkeys((*STATISTICS, "change_deviation"), pa.float64())
    | {"observation_count": pa.int32()}
)


def estimate_exposures(pairs: pa.Table) -> pa.Table:
    """A row for each asset and measure, which lists its `months`, `total_returns`, `market_returns` and `changes`."""
    return from_rows(EXPOSURES, _exposures(pairs))


def _exposures(pairs: pa.Table) -> Iterator[dict[str, Any]]:
    for row, key in enumerate(pairs.select(["asset_id", "measure_id"]).to_pylist()):
        months, returns, market, changes = (
            pairs[name][row].values.to_numpy(zero_copy_only=False)
            for name in ("months", "total_returns", "market_returns", "changes")
        )
        known = changes[np.isfinite(changes)]
        deviation = known.std(ddof=1) if len(known) > 1 else np.nan
        shocks = changes / deviation if deviation > 0 else changes
        alone = newey_west_ols(returns, shocks, lags=LAGS, months=months)
        joint = newey_west_ols(returns, np.column_stack([shocks, market]), lags=LAGS, months=months)
        terms = ((joint, 1), (joint, 2), (alone, 1))
        values = [value for fit, term in terms for value in (fit.estimates[term], fit.standard_errors[term])]
        yield (
            key
            | dict(zip(STATISTICS, values, strict=True))
            | {
                "change_deviation": deviation,
                "observation_count": joint.observation_count,
                "status": joint.status if np.isfinite(market).any() else "no_market_returns",
            }
        )
