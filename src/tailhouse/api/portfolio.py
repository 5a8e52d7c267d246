"""The daily risk of a portfolio, and backtests of any forecasts of it."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from tailhouse.api.checks import dates_of, is_mostly_above, numbers, require_days, require_oldest_first, whole
from tailhouse.numerics.arrays import Dates, Floats
from tailhouse.portfolio.backtests import OWN_MODEL, SCORE_COLUMNS, Backtest, backtest_series
from tailhouse.portfolio.books import CASH, LONGEST_MONTH, MAX_GAP, Asset, Book, Holdings, book_refits, make_book
from tailhouse.portfolio.contributions import shortfall_shares
from tailhouse.portfolio.forecasts import HORIZON_DAYS, Method, Series, as_columns, forecast, same_status
from tailhouse.portfolio.tails import TAIL_PROBABILITIES
from tailhouse.volatility.simulation import PATHS

Weights: TypeAlias = Mapping[str, float] | pd.Series | pd.DataFrame

HIGHEST_TYPICAL_RETURN = 0.15
HIGHEST_GROSS_WEIGHT = 10
KEY = ["horizon_days", "tail_probability"]


class PortfolioRisk(NamedTuple):
    daily: pd.DataFrame
    """By date: `horizon_days`, `tail_probability`, `value_at_risk`, `expected_shortfall` and `status`."""
    contributions: pd.DataFrame
    """By asset, on the last day: `horizon_days`, `tail_probability`, `weight` and `shortfall_contribution`."""
    returns: pd.Series
    """The portfolio's own simple returns."""

    @property
    def latest(self) -> pd.DataFrame:
        """The last day's risk, by horizon and tail probability."""
        return self.daily.loc[[self.daily.index.max()]].set_index(KEY)


def portfolio_risk(
    returns: pd.DataFrame | pd.Series,
    weights: Weights | None = None,
    *,
    drift: bool = False,
    refit_months: int = Method().refit_months,
    paths: int = PATHS,
) -> PortfolioRisk:
    """Value at risk and expected shortfall as known at each close, and the last day's split among the holdings.

    `returns` holds simple daily or monthly returns in decimals, dates by assets, with NaN where an asset did not trade.
    `weights` maps assets to shares of the portfolio's value, negative for a short position; the rest is cash. A frame
    of dates by assets gives weights that change. One asset needs no weights. `drift` carries the mean return forward.
    """
    frame = returns.to_frame(returns.name or "asset") if isinstance(returns, pd.Series) else returns
    if not 1 <= whole(refit_months, "refit_months") <= 12 or not 1000 <= whole(paths, "paths") <= 100_000:
        raise ValueError("refit_months must be from 1 to 12, and paths from 1,000 to 100,000.")
    dates, log_returns, is_monthly = _log_returns(frame)
    names = [str(name) for name in frame.columns]
    if len(set(names)) < len(names):
        raise ValueError("returns has two columns of one name.")
    assets = {
        name: _asset(dates, column, is_monthly)
        for name, column in zip(names, log_returns.T, strict=True)
        if np.isfinite(column).any()
    }
    book = make_book(_holdings(weights, names, assets), assets)
    if not book.spells:
        raise ValueError("returns has no day on which every holding has a return.")
    series, method = book.series, Method(paths, drift, refit_months)
    columns = as_columns(forecast(series, book_refits(book, method), method, int(series.dates.searchsorted(dates[0]))))
    index = pd.DatetimeIndex(series.dates[columns.pop("row")], name="date")
    daily = pd.DataFrame(columns, index).sort_values(["date", *KEY])
    earned = pd.Series(np.expm1(series.log_returns), pd.DatetimeIndex(series.dates, name="date"), name="total_return")
    return PortfolioRisk(daily, _contributions(book, method, daily), earned[series.dates >= dates[0]])


def backtest(
    returns: pd.Series, forecasts: pd.DataFrame, *, horizon_days: int = 1, tail_probability: float = 0.01
) -> pd.DataFrame:
    """Test forecasts of VaR and shortfall against simple returns, and score them beside two plain rivals.

    `forecasts` is indexed by the close at which each was made, so a one-day forecast meets the next row's return. It
    has `value_at_risk` and optionally `expected_shortfall`, as positive shares of value. Its columns `horizon_days` and
    `tail_probability`, if it has them, take the place of those arguments. The result is laid out as `risk_backtests`.
    """
    if not isinstance(returns, pd.Series):
        raise ValueError("returns must be one series, indexed by date.")
    dates, log_returns, is_monthly = _log_returns(returns.to_frame())
    if (made := dates_of(forecasts)) is None or "value_at_risk" not in getattr(forecasts, "columns", ()):
        raise ValueError("forecasts must be a frame that is indexed by date and has a column value_at_risk.")
    days = _days(forecasts, made, is_monthly)
    if len(strays := np.setdiff1d(days[days <= dates[-1]], dates)):
        raise ValueError(f"forecasts has a date that returns lacks: {strays[0]}.")
    defaults = {"expected_shortfall": 0.0, "horizon_days": horizon_days, "tail_probability": tail_probability}
    table = forecasts.assign(**{name: value for name, value in defaults.items() if name not in forecasts})
    table = table.assign(day=days)[days <= dates[-1]]
    step_days = Series(dates, log_returns, same_status("ok", 0), is_monthly).step_days
    rows = []
    for (horizon, probability), group in table.groupby(KEY):
        if whole(horizon, "horizon_days") < 1 or not 0 < probability <= 0.25:
            raise ValueError("horizon_days must be at least 1, and tail_probability in the lower tail: 0.01 for 1%.")
        values = _forecast_values(group, dates, "expected_shortfall" in forecasts)
        if horizon % step_days and np.isfinite(values[0]).any():
            raise ValueError(f"returns are monthly, so horizon_days must be a multiple of {step_days}.")
        steps = max(horizon // step_days, 1)
        [row] = backtest_series(log_returns[:, 0], *values, np.array([probability]), steps, not is_monthly)
        rows.append({"horizon_days": horizon, **row})
    found = pd.DataFrame(rows, columns=[*KEY, *Backtest._fields[:-1], "best_model", *SCORE_COLUMNS, "status"])
    found.insert(4, "breach_rate", found.breach_count / found.forecast_count)
    return found.replace({"best_model": {OWN_MODEL: "forecasts"}}).set_index(KEY)


def _log_returns(returns: pd.DataFrame) -> tuple[Dates, Floats, bool]:
    if (index := dates_of(returns)) is None or not len(index):
        raise ValueError("returns must be a frame or series that is indexed by date.")
    require_oldest_first(index)
    is_monthly = pd.Timedelta(days=26) <= index.to_series().diff().median() <= pd.Timedelta(days=35)
    if not is_monthly:
        require_days(index)
    values = numbers(returns, "returns")
    if (values <= -1).any() or any(is_mostly_above(np.abs(column), HIGHEST_TYPICAL_RETURN) for column in values.T):
        raise ValueError("returns must be simple returns in decimals, above -1: not percent, and not prices.")
    return _days(returns, index, is_monthly), np.log1p(values), is_monthly


def _days(frame: pd.DataFrame, index: pd.DatetimeIndex, is_monthly: bool) -> Dates:
    """Each row's calendar day in its own time zone, or the end of its month."""
    local = frame.index if isinstance(frame.index, pd.DatetimeIndex) else index
    days = local.tz_localize(None).to_numpy().astype("datetime64[D]")
    return (days.astype("datetime64[M]") + 1).astype("datetime64[D]") - 1 if is_monthly else days


def _asset(dates: Dates, log_returns: Floats, is_monthly: bool) -> Asset:
    """The days with a return, after the close from which the first of them starts."""
    rows = np.flatnonzero(np.isfinite(log_returns))
    before = dates[0].astype("datetime64[M]").astype("datetime64[D]") - 1 if is_monthly else dates[0] - 1
    own = np.append(dates[rows[0] - 1] if rows[0] else before, dates[rows])
    is_gap = np.diff(own, prepend=own[:1]) > (LONGEST_MONTH if is_monthly else MAX_GAP)
    statuses = np.where(is_gap, "has_gaps", same_status("ok", len(own)))
    series = Series(own, np.where(is_gap, np.nan, np.append(np.nan, log_returns[rows])), statuses, is_monthly)
    return Asset(series, np.full(len(own), np.nan))


def _holdings(weights: Weights | None, names: list[str], assets: Mapping[str, Asset]) -> list[Holdings]:
    if weights is None and len(names) != 1:
        raise ValueError("weights must be given when returns has more than one asset.")
    weights = {names[0]: 1.0} if weights is None else weights
    table = (weights if isinstance(weights, pd.DataFrame) else pd.Series(weights).to_frame().T).rename(columns=str)
    if unknown := [name for name in table.columns if name not in assets and name != CASH]:
        raise ValueError(f"weights names {', '.join(unknown)}, of which returns has no value.")
    amounts, dates = numbers(table, "weights"), [None]
    if isinstance(weights, pd.DataFrame):
        if (index := dates_of(table)) is None or not (index.is_monotonic_increasing and index.is_unique):
            raise ValueError("A frame of weights must be indexed by date, oldest first.")
        amounts, dates = np.nan_to_num(amounts), list(_days(table, index, is_monthly=False))
    if not amounts.size or not (np.abs(amounts).sum(axis=1) <= HIGHEST_GROSS_WEIGHT).all():
        raise ValueError("weights must be shares of the portfolio's value, in decimals: 0.6 for 60%.")
    return [
        Holdings(date, tuple(table.columns[row != 0]) or (CASH,), row[row != 0] if row.any() else np.ones(1), "weight")
        for date, row in zip(dates, amounts, strict=True)
    ]


def _contributions(book: Book, method: Method, daily: pd.DataFrame) -> pd.DataFrame:
    spell, shares = book.spells[-1], shortfall_shares(book, method)
    shortfalls = daily.expected_shortfall.to_numpy()[-shares[0].size :]
    keys = [spell.holdings.asset_ids, HORIZON_DAYS, TAIL_PROBABILITIES]
    columns = {
        "weight": spell.weights[-1].repeat(len(shortfalls)),
        "shortfall_contribution": (shares.reshape(len(shares), -1) * shortfalls).ravel(),
    }
    return pd.DataFrame(columns, pd.MultiIndex.from_product(keys, names=["asset_id", *KEY])).reset_index(KEY)


def _forecast_values(forecasts: pd.DataFrame, dates: Dates, has_shortfall: bool) -> tuple[Floats, Floats]:
    """VaR and shortfall on each of the dates, as one column each."""
    if not forecasts.day.is_unique:
        raise ValueError("forecasts has two rows for one date, horizon and tail probability.")
    given = numbers(forecasts[["value_at_risk", "expected_shortfall"]], "forecasts")
    if is_mostly_above(-given[:, 0], 0) or is_mostly_above(given[:, 0], 1):
        raise ValueError("value_at_risk must be a positive share of value: 0.02 for a loss of 2%.")
    if has_shortfall and (given[:, 1] < given[:, 0]).any():
        raise ValueError("expected_shortfall must be at least value_at_risk.")
    values = np.full((len(dates), 2), np.nan)
    values[dates.searchsorted(forecasts.day.to_numpy().astype("datetime64[D]"))] = given
    return values[:, :1], values[:, 1:]
