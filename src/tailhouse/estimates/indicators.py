"""The estimated indicators, from Arrow tables to an Arrow table."""

from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.common.arrow import from_columns, stack
from tailhouse.estimates.history import History
from tailhouse.evidence.fitted_series import cochrane_piazzesi, volatility_events
from tailhouse.numerics.arrays import Floats

SERIES = pa.schema(
    {
        "dataset": pa.string(),
        "series": pa.string(),
        "month": pa.date32(),
        "value": pa.float64(),
        "is_simulated": pa.bool_(),
    }
)
FORWARD_RATES = [f"forward_{years}" for years in range(1, 6)]
EXCESS_RETURNS = [f"excess_return_{years}" for years in range(2, 6)]
# The last two are Seo's.
FACTOR_SAMPLES = {
    "cp_factor": (None, None),
    "cp_factor_1964_2013": (date(1964, 1, 1), date(2013, 9, 1)),
    "cp_factor_2003_2013": (date(2003, 10, 1), date(2013, 9, 1)),
}


def fit_series(inputs: pa.Table) -> pa.Table:
    """The Cochrane-Piazzesi factors of each source of bond prices, and Bloom's volatility events."""
    tables = []
    for dataset in ("fama_bliss", "zero_yields"):
        rows = inputs.filter(pc.field("dataset") == dataset)
        history = History.from_table(rows, "series")
        for name, bounds in FACTOR_SAMPLES.items():
            bonds = history.narrowed(FORWARD_RATES + EXCESS_RETURNS, *bounds)
            factor = cochrane_piazzesi(bonds.columns(FORWARD_RATES), bonds.columns(EXCESS_RETURNS))
            tables.append(_series(rows, name, bonds, factor))
    rows = inputs.filter(pc.field("dataset") == "bloom")
    history = History.from_table(rows, "series")
    tables.append(_series(rows, "volatility_events", history, volatility_events(history["volatbl"])))
    return stack(SERIES, tables)


def _series(inputs: pa.Table, name: str, history: History, values: Floats) -> pa.Table:
    is_known = np.isfinite(values)
    return from_columns(
        SERIES,
        dataset=pc.min(inputs["dataset"]).as_py(),
        series=name,
        month=history.dates[is_known],
        value=values[is_known],
        is_simulated=pc.any(inputs["is_simulated"]).as_py(),
    )
