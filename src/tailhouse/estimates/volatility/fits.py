"""Each fit that the specs need, as a row of an Arrow table."""

from typing import Any

import numpy as np
import pyarrow as pa

from tailhouse.common.arrow import from_rows
from tailhouse.estimates.tasks import run_tasks
from tailhouse.estimates.volatility.samples import KEY, Request, Sample, gather, grouped
from tailhouse.volatility.models import model_named

NUMBERS = pa.list_(pa.float64())
FIELDS = ("log_likelihood", "is_at_bound", "floor_count", "volatilities", "residuals")
FITS = pa.schema(
    {
        **KEY,
        "mean": pa.string(),
        "status": pa.string(),
        "log_likelihood": pa.float64(),
        "is_at_bound": pa.bool_(),
        "floor_count": pa.int32(),
        "parameters": pa.list_(pa.string()),
        "estimates": NUMBERS,
        "standard_errors": NUMBERS,
        "outer_product_errors": NUMBERS,
        "volatilities": NUMBERS,
        "residuals": NUMBERS,
    }
)


def estimate_fits(samples: pa.Table, requests: pa.Table) -> pa.Table:
    """A row for each asset, model and date in the requests."""
    batches = run_tasks(fit_sample, gather(samples, requests), "Volatility fits", holds_lock=True)
    return from_rows(FITS, (row for rows in batches for row in rows))


def fit_sample(sample: Sample) -> list[dict[str, Any]]:
    return [_row(sample, requests[0]) for requests in grouped(sample.requests, "model").values()]


def _row(sample: Sample, request: Request) -> dict[str, Any]:
    fit, status = sample.fit(request)
    form = model_named(request["model"], request["mean"])
    row = {
        **sample.key(request["model"]),
        "mean": "risk_premium" if "risk_aversion" in form.names else request["mean"],
        "parameters": list(form.parameters(np.full(len(form.names), 0.5))),
        "status": status,
    }
    if fit:
        row |= {name: getattr(fit, name) for name in FIELDS}
        row |= {"estimates": [*fit.parameters.values()], "standard_errors": [*fit.standard_errors.values()]}
        row["outer_product_errors"] = [*fit.outer_product_errors.values()]
    return row
