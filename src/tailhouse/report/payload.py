"""The panels as compact JSON, from which the page's scripts draw them."""

from collections.abc import Sequence
from dataclasses import is_dataclass
from datetime import date
from itertools import pairwise
from typing import Any

from tailhouse.report.content import Series

EPOCH = date(1970, 1, 1).toordinal()


class Packer:
    """Turns content into plain values. A series holds places in `arrays`, so that views share equal arrays."""

    def __init__(self) -> None:
        self._places: dict[tuple[Any, ...], int] = {}

    @property
    def arrays(self) -> list[tuple[Any, ...]]:
        return list(self._places)

    def pack(self, content: Any) -> Any:
        """Fields that are empty are left out."""
        if isinstance(content, Series):
            return self._series(content)
        if is_dataclass(content):
            return {name: self.pack(value) for name, value in vars(content).items() if value}
        if isinstance(content, list | tuple):
            return [one if isinstance(one, str) else self.pack(one) for one in content]
        return content

    def _series(self, series: Series) -> dict[str, Any]:
        fields = {name: value for name, value in vars(series).items() if value and name != "digits"}
        for name in ("y", "low", "high"):
            values = fields.pop(name, ())
            if name == "y" or any(value is not None for value in values):
                fields[name] = self._place(_rounded(values, series.digits))
        return fields | {"x": self._place(_steps(series.x))}

    def _place(self, values: Sequence[Any]) -> int:
        return self._places.setdefault(tuple(values), len(self._places))


def _rounded(values: Sequence[float | None], digits: int) -> list[float | None]:
    return [None if value is None else float(f"{value:.{digits}g}") for value in values]


def _steps(x: Sequence[Any]) -> Sequence[Any]:
    """Dates become the days since the date before, and the first the days since 1970."""
    if not x or not isinstance(x[0], date):
        return x
    return [later - earlier for earlier, later in pairwise([EPOCH, *map(date.toordinal, x)])]
