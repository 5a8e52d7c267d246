"""Assets, holdings and settings, from the warehouse to the forms that the mathematics takes."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyRelation

from tailhouse.common.progress import with_progress
from tailhouse.common.sql_text import literal
from tailhouse.numerics.arrays import Booleans
from tailhouse.portfolio.books import Asset, Book, Holdings, make_book
from tailhouse.portfolio.forecasts import Method, Series, same_status

ASSETS_A_BLOCK = 25

Item = TypeVar("Item")


class History(NamedTuple):
    asset_id: str
    asset: Asset
    is_simulated: Booleans


class Portfolio(NamedTuple):
    portfolio_id: str
    book: Book
    is_simulated: bool


def method_of(paths: int, drift: str, refit_months: int, first_date: str) -> Method:
    """The method that the settings ask for."""
    return Method(paths, drift == "historical", refit_months, np.datetime64(first_date, "D"))


def read_histories(days: DuckDBPyRelation) -> list[History]:
    """Each asset of a table such as int_asset_days, in order."""
    columns = "asset_id, date, log_return, price, nullif(status, 'ok') as fault, frequency = 'monthly' as is_monthly"
    table = days.select(f"{columns}, is_simulated").order("asset_id, date").to_arrow_table()
    ends = pc.run_end_encode(table["asset_id"].combine_chunks()).run_ends.to_pylist()
    return [_history(table[start:end]) for start, end in pairwise([0, *ends])]


def read_portfolios(holdings: DuckDBPyRelation, days: DuckDBPyRelation, max_gap_days: float) -> list[Portfolio]:
    """Each portfolio of int_holdings, on the histories in int_asset_days."""
    rows = holdings.order("portfolio_id, date, asset_id").to_arrow_table().to_pylist()
    if not rows:
        return []
    held = ", ".join(map(literal, sorted({row["asset_id"] for row in rows})))
    histories = {one.asset_id: one for one in read_histories(days.filter(f"asset_id in ({held})"))}
    assets = {name: one.asset for name, one in histories.items()}
    portfolios = []
    for portfolio_id, group in groupby(rows, itemgetter("portfolio_id")):
        own = list(group)
        lists = [_holdings(list(dated)) for _, dated in groupby(own, itemgetter("date"))]
        if lists[0].date is None and not assets.keys() & set(lists[0].asset_ids):
            # Without one known ticker it has no days of its own, and still needs a row that says so.
            [(latest,)] = days.max("date").fetchall()
            lists = [lists[0]._replace(date=latest and np.datetime64(latest, "D"))]
        names = {row["asset_id"] for row in own} & histories.keys()
        is_simulated = any(row["is_simulated"] for row in own) or any(histories[n].is_simulated[-1] for n in names)
        book = make_book(lists, assets, np.timedelta64(int(max_gap_days), "D"))
        portfolios.append(Portfolio(portfolio_id, book, bool(is_simulated)))
    return [portfolio for portfolio in portfolios if portfolio.book.spells]


def in_blocks(items: Sequence[Item], label: str) -> Iterator[tuple[str, Sequence[Item]]]:
    """A few assets at a time, so that their forecasts never all sit in memory. Each block has a label for progress."""
    firsts = range(0, len(items), ASSETS_A_BLOCK)
    for number, first in enumerate(with_progress(firsts, f"blocks of {label}", len(firsts)), start=1):
        yield f"{label}, block {number}", items[first : first + ASSETS_A_BLOCK]


def _history(rows: pa.Table) -> History:
    dates, log_returns, prices, is_simulated = (
        rows[name].to_numpy() for name in ("date", "log_return", "price", "is_simulated")
    )
    statuses = same_status("ok", len(rows))
    statuses[rows["fault"].is_valid().to_numpy()] = rows["fault"].drop_null().to_pylist()
    series = Series(dates, log_returns, statuses, rows["is_monthly"][0].as_py())
    return History(rows["asset_id"][0].as_py(), Asset(series, prices), is_simulated)


def _holdings(rows: list[dict[str, Any]]) -> Holdings:
    date = rows[0]["date"] and np.datetime64(rows[0]["date"], "D")
    return Holdings(
        date, tuple(row["asset_id"] for row in rows), np.array([row["amount"] for row in rows]), rows[0]["unit"]
    )
