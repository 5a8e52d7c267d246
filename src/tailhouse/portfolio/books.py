"""A portfolio's days, weights and returns, from its holdings and their histories."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial, reduce
from typing import NamedTuple

import numpy as np

from tailhouse.numerics.arrays import Dates, Floats, Integers
from tailhouse.portfolio.forecasts import Method, Refit, Series, Statuses, is_scheduled, same_status, sample_of

CASH = "CASH"
MAX_DRIFT = 0.05
"""The change in weights, as a share of the gross exposure, that brings on a refit."""
MAX_GAP = np.timedelta64(12, "D")
LONGEST_MONTH = np.timedelta64(31, "D")
NO_DATES = np.empty(0, "datetime64[D]")


class Asset(NamedTuple):
    series: Series
    prices: Floats
    """NaN if only returns are known."""


class Holdings(NamedTuple):
    """What a portfolio holds from one date until the next holdings."""

    date: np.datetime64 | None
    asset_ids: tuple[str, ...]
    amounts: Floats
    unit: str
    """`weight`, `value` or `shares`."""


class Panel(NamedTuple):
    """Some holdings on every day that all of them have a close: days by holdings."""

    dates: Dates
    log_returns: Floats
    """Each is from the previous of these days."""
    prices: Floats
    statuses: Statuses
    """`ok`, or what that holding lacks."""


class Spell(NamedTuple):
    """One set of holdings, on the days on which it was held."""

    holdings: Holdings
    dates: Dates
    weights: Floats
    statuses: Statuses
    return_counts: Integers
    """How many returns all the holdings have by each day, including those from before they were held."""


class Book(NamedTuple):
    series: Series
    """The portfolio as an asset. Each return is earned by the weights of the close before."""
    spells: list[Spell]
    assets: Mapping[str, Asset]
    gap: np.timedelta64


def make_book(holdings: Sequence[Holdings], assets: Mapping[str, Asset], max_gap: np.timedelta64 = MAX_GAP) -> Book:
    """Holdings, oldest first, take effect at the first close on or after their date that all of them have.

    Holdings dated after their last close are valued at that close, and keep their own date.
    """
    held = {name: assets[name] for one in holdings for name in one.asset_ids if name in assets and name != CASH}
    is_monthly = any(asset.series.is_monthly for asset in held.values())
    if is_monthly:
        held = {name: _at_month_ends(asset, max_gap) for name, asset in held.items()}
    gap = LONGEST_MONTH if is_monthly else max_gap
    panel_of = panels(held, gap)
    spells: list[Spell] = []
    dates, returns, statuses = [NO_DATES], [np.empty(0)], [np.empty(0, object)]
    for one, end in zip(holdings, [*(later.date for later in holdings[1:]), None], strict=True):
        spell, earned = _spell(one, end, panel_of(one.asset_ids), held, gap)
        if len(spell.dates):
            handover = _handover(spells[-1], spell.dates[0], held, gap) if spells else np.nan
            spells.append(spell)
            dates.append(spell.dates)
            returns.append(np.append(handover if len(earned) == len(spell.dates) else np.nan, earned[1:]))
            statuses.append(_portfolio_statuses(spell))
    series = Series(np.concatenate(dates), np.concatenate(returns), np.concatenate(statuses), is_monthly)
    return Book(series, spells, held, gap)


def panels(assets: Mapping[str, Asset], gap: np.timedelta64) -> Callable[[tuple[str, ...]], Panel]:
    """A function from tickers to their panel. It keeps only the last, since a book may have thousands of spells."""

    @lru_cache(maxsize=1)
    def panel_of(asset_ids: tuple[str, ...]) -> Panel:
        # Cash alone has no calendar of its own, so it takes that of anything else that the book ever holds.
        calendars = [assets[name].series.dates for name in asset_ids if name in assets]
        calendars = calendars or [reduce(np.union1d, (asset.series.dates for asset in assets.values()), NO_DATES)]
        return _panel(asset_ids, reduce(partial(np.intersect1d, assume_unique=True), calendars), assets, gap)

    return panel_of


def book_refits(book: Book, method: Method) -> list[Refit]:
    """As an asset's, and also whenever the holdings change or the weights have drifted by MAX_DRIFT.

    The sample is what that day's weights would have earned on all the days up to it.
    """
    panel_of = panels(book.assets, book.gap)

    def sample(spell: Spell, day: int) -> Floats:
        panel = panel_of(spell.holdings.asset_ids)
        count = panel.dates.searchsorted(spell.dates[day], "right")
        return sample_of(panel.dates[:count], _log_return(panel.log_returns[:count], spell.weights[day]), method)

    counts = np.concatenate([spell.return_counts for spell in book.spells])
    is_due, is_ok = is_scheduled(book.series, counts, method), book.series.statuses == "ok"
    refits, row = [], 0
    for spell in book.spells:
        fitted: Floats | None = None
        for day, weights in enumerate(spell.weights):
            if is_due[row]:
                fitted = None
            if is_ok[row] and (fitted is None or np.abs(weights - fitted).sum() > MAX_DRIFT * np.abs(fitted).sum()):
                fitted = weights
                refits.append(Refit(row, partial(sample, spell, day)))
            row += 1
    return refits


def _spell(
    holdings: Holdings, end: np.datetime64 | None, panel: Panel, assets: Mapping[str, Asset], gap: np.timedelta64
) -> tuple[Spell, Floats]:
    """The days before `end`, and a return for each of them that is a close."""
    first = 0 if holdings.date is None else panel.dates.searchsorted(holdings.date)
    days = slice(first, None if end is None else panel.dates.searchsorted(end))
    counts = np.append(0, np.isfinite(panel.log_returns).all(axis=1).cumsum())
    if is_late := holdings.date is not None and first == len(panel.dates):
        own, counts = _panel(holdings.asset_ids, np.array([holdings.date]), assets, gap), counts[-1:]
    else:
        own, counts = Panel._make(field[days] for field in panel), counts[1:][days]
    statuses, values = own.statuses.copy(), np.tile(holdings.amounts, (len(own.dates), 1))
    if holdings.unit == "shares":
        statuses[np.isnan(own.prices) & (statuses == "ok")] = "no_price_for_shares"
        values = values * own.prices
    worth = np.ones((len(values), 1)) if holdings.unit == "weight" else values.sum(axis=1, keepdims=True)
    weights = values / np.where(worth > 0, worth, np.nan)
    earned = np.empty(0) if is_late else _log_return(own.log_returns, np.roll(weights, 1, axis=0))
    return Spell(holdings, own.dates, weights, statuses, counts), earned


def _panel(asset_ids: Sequence[str], dates: Dates, assets: Mapping[str, Asset], gap: np.timedelta64) -> Panel:
    shape = len(dates), len(asset_ids)
    log_returns, prices, statuses = np.zeros(shape), np.ones(shape), same_status("ok", *shape)
    for place, name in enumerate(asset_ids):
        if name in assets:
            log_returns[:, place], prices[:, place], statuses[:, place] = _on_dates(assets[name], dates, gap)
        elif name != CASH:
            log_returns[:, place], prices[:, place], statuses[:, place] = np.nan, np.nan, "unknown_ticker"
    return Panel(dates, log_returns, prices, statuses)


def _on_dates(asset: Asset, dates: Dates, gap: np.timedelta64) -> tuple[Floats, Floats, Statuses]:
    """An asset's log return between these dates, and its price and status at its last close by each."""
    series = asset.series
    rows = series.dates.searchsorted(dates, "right") - 1
    is_stale = (rows < 0) | (dates - series.dates[rows] > gap)
    levels, breaks = np.nancumsum(series.log_returns)[rows], np.isnan(series.log_returns).cumsum()[rows]
    is_whole = ~is_stale & (np.diff(breaks, prepend=-1) == 0) & (np.diff(dates, prepend=dates[:1]) <= gap)
    returns = np.where(is_whole, np.diff(levels, prepend=np.nan), np.nan)
    return returns, asset.prices[rows], np.where(is_stale, "stale_prices", series.statuses[rows])


def _handover(spell: Spell, date: np.datetime64, assets: Mapping[str, Asset], gap: np.timedelta64) -> float:
    """What the old holdings earned from their last day until the new ones took effect."""
    panel = _panel(spell.holdings.asset_ids, np.array([spell.dates[-1], date]), assets, gap)
    return float(_log_return(panel.log_returns, spell.weights[-1])[1])


def _log_return(log_returns: Floats, weights: Floats) -> Floats:
    """Days by holdings, to the portfolio's return each day. A loss of everything counts as one of 99.99%."""
    return np.log1p(np.maximum((np.expm1(log_returns) * weights).sum(axis=1), -0.9999))


def _portfolio_statuses(spell: Spell) -> Statuses:
    """The status of the first holding that has a fault."""
    first = spell.statuses[np.arange(len(spell.dates)), (spell.statuses != "ok").argmax(axis=1)]
    return np.where((first == "ok") & np.isnan(spell.weights[:, 0]), "no_net_value", first)


def _at_month_ends(asset: Asset, gap: np.timedelta64) -> Asset:
    """A daily asset as a monthly one, for the months that its closes have finished."""
    dates = asset.series.dates
    if asset.series.is_monthly:
        return asset
    months = np.arange(dates[0].astype("datetime64[M]"), dates[-1].astype("datetime64[M]") + 1)
    ends = (months + 1).astype("datetime64[D]") - 1
    ends = ends[np.busday_offset(ends, 0, roll="backward") <= dates[-1]]
    returns, prices, statuses = _on_dates(asset, ends, LONGEST_MONTH)
    is_stale = ends - dates[dates.searchsorted(ends, "right") - 1] > gap
    return Asset(Series(ends, returns, np.where(is_stale, "stale_prices", statuses), True), prices)
