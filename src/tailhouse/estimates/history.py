"""Monthly series on one calendar, so that a shift of rows is a shift of months."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np
import pyarrow as pa

from tailhouse.common.arrow import to_panel
from tailhouse.numerics.arrays import Booleans, Dates, Floats


@dataclass(frozen=True)
class History:
    """Every month from the first to the last, and each series' values with NaN in its gaps."""

    months: Dates
    series: dict[str, Floats]

    @classmethod
    def from_table(cls, table: pa.Table, name: str = "series_id") -> "History":
        """From a long table with the columns `name`, `month` and `value`."""
        if not len(table):
            return cls(np.array([], "datetime64[M]"), {})
        panel = to_panel(table, "month", name, "value")
        known = panel.dates.astype("datetime64[M]")
        values = np.full((len(panel.names), int((known[-1] - known[0]).astype(int)) + 1), np.nan)
        values[:, (known - known[0]).astype(int)] = panel.values.T
        return cls(np.arange(known[0], known[-1] + 1), dict(zip(panel.names, values, strict=True)))

    def __getitem__(self, name: str) -> Floats:
        """A series; one that is absent is all gaps."""
        return self.series[name] if name in self.series else np.full(len(self.months), np.nan)

    @property
    def dates(self) -> Dates:
        return self.months.astype("datetime64[D]")

    def columns(self, names: Iterable[str]) -> Floats:
        """Some series side by side."""
        return np.column_stack([np.empty((len(self.months), 0)), *(self[name] for name in names)])

    def is_within(self, first: date | None, last: date | None) -> Booleans:
        """Which months lie within the bounds given."""
        return (self.months >= np.datetime64(first or date.min, "M")) & (
            self.months <= np.datetime64(last or date.max, "M")
        )

    def narrowed(self, names: Iterable[str], first: date | None = None, last: date | None = None) -> "History":
        """Some series, within the bounds given."""
        is_kept = self.is_within(first, last)
        return History(self.months[is_kept], {name: self[name][is_kept] for name in names})

    def span(self, is_used: Booleans) -> dict[str, date | int | None]:
        """The columns that describe a sample."""
        used = self.months[is_used]
        first, last = (used[0].item(), used[-1].item()) if len(used) else (None, None)
        return {"first_month": first, "last_month": last, "observation_count": len(used)}
