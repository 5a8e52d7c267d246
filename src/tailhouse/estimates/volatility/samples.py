"""The work that the specs ask for, gathered by sample: one asset's returns up to one date."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from tailhouse.numerics.arrays import Floats
from tailhouse.volatility.fitting import MIN_DAYS, VolatilityFit, fit_volatility, sample_problem

KEY: dict[str, pa.DataType] = {"asset_id": pa.string(), "model": pa.string(), "as_of_date": pa.date32()}

Request = dict[str, Any]
"""A row of int_volatility_requests."""


class Sample(NamedTuple):
    asset_id: str
    as_of_date: date
    returns: Floats
    status: str
    """`ok`, or what is wrong with the prices."""
    requests: list[Request]

    def key(self, model: str) -> dict[str, Any]:
        return {"asset_id": self.asset_id, "model": model, "as_of_date": self.as_of_date}

    def fit(self, request: Request, min_days: int = MIN_DAYS) -> tuple[VolatilityFit | None, str]:
        """The request's model and `ok`, or None and the reason."""
        if problem := sample_problem(self.returns, min_days) if self.status == "ok" else self.status:
            return None, problem
        fit = fit_volatility(self.returns, request["model"], request["mean"])
        return fit if fit.status == "ok" else None, fit.status


def gather(samples: pa.Table, requests: pa.Table) -> list[Sample]:
    """Each sample that has requests, in a fixed order."""
    wanted = grouped(requests.to_pylist(), "asset_id", "as_of_date")
    keys = zip(samples["asset_id"].to_pylist(), samples["as_of_date"].to_pylist(), strict=True)
    rows = {key: row for row, key in enumerate(keys)}
    gathered = []
    for (asset_id, as_of_date), listed in wanted.items():
        row = rows[asset_id, as_of_date]
        returns, status = _returns(samples["returns"][row]), samples["status"][row].as_py()
        gathered.append(Sample(asset_id, as_of_date, returns, status, listed))
    return gathered


def grouped(requests: Sequence[Request], *columns: str) -> dict[tuple[Any, ...], list[Request]]:
    """The requests by their values in some columns, in the order of those values."""
    groups = defaultdict(list)
    for request in requests:
        groups[tuple(request[column] for column in columns)].append(request)
    return {key: groups[key] for key in sorted(groups)}


def _returns(cell: pa.ListScalar) -> Floats:
    return cell.values.to_numpy(zero_copy_only=False) if cell.is_valid else np.empty(0)
