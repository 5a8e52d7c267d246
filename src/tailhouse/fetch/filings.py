"""From the SEC's facts about a company to rows of firms/. Dates are ISO text, which sorts as dates do."""

import math
from collections import defaultdict
from datetime import date
from typing import Any, NamedTuple

COLUMNS = ("date", "filed", "market_cap", "assets", "liabilities", "equity")
# Each item's names in US GAAP. Where a filing has both, the later one is taken.
CONCEPTS = {
    "assets": ("Assets",),
    "liabilities": ("Liabilities",),
    "equity": ("StockholdersEquity", "StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest"),
}
# A foreign company's forms count its ordinary shares, which are not what trades in the United States.
FORMS = ("10-K", "10-Q")
MAX_COUNT_AGE_DAYS = 400

Row = dict[str, Any]


class Close(NamedTuple):
    date: str
    price: float
    split_factor: float


def balance_sheets(facts: dict[str, Any]) -> list[Row]:
    """A row for each period as it was first filed, and one for each later filing that changes it."""
    filings: dict[tuple[str, str], Row] = defaultdict(dict)
    for item, concepts in CONCEPTS.items():
        for concept in concepts:
            for filed, end, value in _reported(facts, "us-gaap", concept, "USD"):
                filings[end, filed][item] = value
    rows: list[Row] = []
    for (end, filed), items in sorted(filings.items()):
        row = {"date": end, "filed": filed, **items}
        # Equity alone also appears for the dates in a statement of changes in equity.
        if items.keys() - {"equity"} and not (
            rows and (row | {"filed": rows[-1]["filed"]}).items() <= rows[-1].items()
        ):
            rows.append(row)
    return rows


def market_caps(facts: dict[str, Any], closes: list[Close]) -> list[Row]:
    """Each month's last close, times the last count of shares filed by then, adjusted for splits since that count."""
    counts: dict[tuple[str, str], set[float]] = defaultdict(set)
    for filed, end, value in _reported(facts, "dei", "EntityCommonStockSharesOutstanding", "shares"):
        counts[filed, end].add(value)
    splits = [close for close in closes if close.split_factor != 1]
    rows = []
    for close in {close.date[:7]: close for close in closes}.values():
        if not (latest := max((key for key in counts if key[0] <= close.date), default=None)):
            continue
        counted_on, (shares, *other_classes) = latest[1], counts[latest]
        age = date.fromisoformat(close.date) - date.fromisoformat(counted_on)
        if not other_classes and age.days <= MAX_COUNT_AGE_DAYS:
            factor = math.prod(split.split_factor for split in splits if counted_on < split.date <= close.date)
            rows.append({"date": close.date, "market_cap": f"{close.price * shares * factor:.0f}"})
    return rows


def _reported(facts: dict[str, Any], taxonomy: str, concept: str, unit: str) -> list[tuple[str, str, float]]:
    """The filing date, the date and the value of each report of a concept. A date after its filing is a misprint."""
    return [
        (fact["filed"], fact["end"], float(fact["val"]))
        for fact in facts.get(taxonomy, {}).get(concept, {}).get("units", {}).get(unit, [])
        if fact["form"].startswith(FORMS) and fact["end"] <= fact["filed"]
    ]
