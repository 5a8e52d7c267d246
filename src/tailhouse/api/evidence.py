"""The warehouse's tests of a measure, on data frames."""

from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tailhouse.api.checks import numbers, whole
from tailhouse.equity.sorts import LONG_SHORT, Series, SortSpec, Stocks, form_portfolios, hold_portfolios
from tailhouse.evidence.calendar import future_return
from tailhouse.evidence.prediction import predict, two_sided
from tailhouse.evidence.pricing import ALPHA_LAGS, monthly_prices, risk_prices
from tailhouse.evidence.regression import MIN_OBSERVATIONS, regress_many
from tailhouse.numerics.arrays import Floats

Monthly: TypeAlias = pd.DataFrame | pd.Series | ArrayLike


class SortedPortfolios(NamedTuple):
    """`returns` and `stock_counts` are months by portfolios, and `betas` and `memberships` months by stocks."""

    summary: pd.DataFrame
    returns: pd.DataFrame
    stock_counts: pd.DataFrame
    betas: pd.DataFrame
    memberships: pd.DataFrame


def predictive_regression(
    target: pd.Series | ArrayLike, predictors: Monthly, horizons: int | Iterable[int] = (1, 3, 6, 12, 24)
) -> pd.DataFrame:
    """Regress the annualised sum of the next months' log returns on a constant and all the predictors together.

    `target` is monthly log returns, and a predictor's value must be known by its month's end. Dated series are matched
    by calendar month, and a gap costs only the months that touch it. The result has a row for each horizon and term.
    `t_statistic` is Newey-West's, and a slope's `p_value` comes from `hodrick_t_statistic`.
    """
    returns, series = _on_one_calendar(target=target, predictors=predictors)
    months = [whole(horizon, "A horizon") for horizon in (horizons if isinstance(horizons, Iterable) else [horizons])]
    if not months or min(months) < 1:
        raise ValueError("horizons must be one or more numbers of months, each at least 1.")
    monthly, terms = _one_series(returns, "target"), _terms(series, "predictors")
    outcomes = np.array([future_return(monthly, horizon) for horizon in months])
    result = predict(outcomes, series.to_numpy().T[None], months, [monthly] * len(months))
    fits = result.fits
    columns = {
        "horizon_months": np.array(months)[:, None],
        "term": np.array(terms, object),
        "estimate": fits.estimates,
        "standard_error": fits.standard_errors,
        "t_statistic": fits.t_statistics,
        "hodrick_t_statistic": result.hodrick_t_statistics,
        "p_value": result.p_values,
        "p_value_method": np.where(np.isnan(result.p_values), np.array(None), result.p_value_methods),
        "ivx_p_value": two_sided(result.ivx_t_statistics),
        "r_squared": fits.r_squared[:, None],
        "observation_count": fits.is_used.sum(axis=1, keepdims=True),
        "status": fits.status[:, None],
    }
    return pd.DataFrame(
        {name: np.broadcast_to(values, fits.estimates.shape).ravel() for name, values in columns.items()}
    )


def fama_macbeth(
    returns: Monthly, factors: Monthly, window: int | None = None, *, min_months: int | None = None
) -> pd.DataFrame:
    """The monthly price of each factor's risk, in a frame indexed by term. The second pass has a constant.

    `returns` is months by assets, in excess of bills. Betas are the whole sample's, or those of the `window` of months
    that ends the month before. An asset needs `min_months` for a beta: 24, or by default three fifths of a window.
    `t_statistic` has Shanken's correction, and `unadjusted_t_statistic` has not.
    """
    earned, series = _on_one_calendar(returns=returns, factors=factors)
    terms = _terms(series, "factors")
    if earned.shape[1] <= len(terms):
        raise ValueError(f"returns must be months by assets, with more assets than the {len(terms)} terms.")
    if min_months is None:
        min_months = MIN_OBSERVATIONS if window is None else max(3 * whole(window, "window") // 5, len(terms) + 1)
    window = None if window is None else whole(window, "window")
    prices, _ = monthly_prices(earned.to_numpy(), series.to_numpy(), window, whole(min_months, "min_months"))
    result = risk_prices(prices, series.to_numpy())
    columns = {
        "estimate": result.estimates,
        "t_statistic": result.t_statistics,
        "unadjusted_t_statistic": result.unadjusted_t_statistics,
        "p_value": two_sided(result.t_statistics),
        "observation_count": result.is_used.sum(),
        "status": result.status,
    }
    return pd.DataFrame(columns, pd.Index(terms, name="term"))


def sort_portfolios(
    returns: Monthly,
    measure: pd.Series | ArrayLike,
    risk_free: pd.Series | ArrayLike = 0.0,
    *,
    controls: Monthly | None = None,
    market_caps: Monthly | None = None,
    timing: Literal["contemporaneous", "predictive"] = "contemporaneous",
    regressor: Literal["level", "change"] = "level",
    window_months: int = 60,
    min_months: int = 36,
    portfolios: int = 10,
    holding_months: int = 1,
    min_stocks: int = 10,
) -> SortedPortfolios:
    """Sort stocks each month on their rolling betas to a measure, and hold the portfolios.

    `returns` is months by stocks, in simple total returns. With `market_caps`, as of each month's end, weights are by
    value. The `summary` gives each portfolio's mean return and its Newey-West t. It leaves out the months in which a
    portfolio has fewer than `min_stocks`, unless fewer than 24 others remain; `is_thin` then says so.
    """
    given = {
        "risk_free": None if np.ndim(risk_free) == 0 else risk_free,
        "controls": controls,
        "market_caps": market_caps,
    }
    given = {"returns": returns, "measure": measure} | {name: one for name, one in given.items() if one is not None}
    frames = dict(zip(given, _on_one_calendar(**given), strict=True))
    panel = frames["returns"]
    if (panel < -1).any(axis=None):
        raise ValueError(f"returns holds {panel.min(axis=None):g}, which is below -100%. Give decimals, not percent.")
    if timing not in ("contemporaneous", "predictive") or regressor not in ("level", "change"):
        raise ValueError("timing must be 'contemporaneous' or 'predictive', and regressor 'level' or 'change'.")
    if market_caps is not None and not panel.columns.isin(frames["market_caps"].columns).all():
        raise ValueError("market_caps must have a column for every stock in returns.")
    spec = SortSpec(
        timing,
        regressor,
        window_months=whole(window_months, "window_months"),
        min_months=whole(min_months, "min_months"),
        portfolios=whole(portfolios, "portfolios"),
        weights="equal" if market_caps is None else "value",
        holding_months=whole(holding_months, "holding_months"),
    )
    unknown, never = np.full(panel.shape, np.nan), np.zeros(panel.shape, bool)
    caps = unknown if market_caps is None else frames["market_caps"][panel.columns].to_numpy()
    stocks = Stocks(np.array(panel, order="C"), np.array(caps, order="C"), unknown, never, never)
    bills = (
        _one_series(frames["risk_free"], "risk_free")
        if "risk_free" in frames
        else np.full(len(panel), risk_free, float)
    )
    others = frames["controls"].to_numpy() if "controls" in frames else np.empty((len(panel), 0))
    formation = form_portfolios(stocks, Series(_one_series(frames["measure"], "measure"), others, bills), spec)
    held = hold_portfolios(stocks, formation, spec)
    names = pd.Index([*map(str, range(1, spec.portfolios + 1)), LONG_SHORT], name="portfolio")
    is_thin = np.asarray((held.stock_count < whole(min_stocks, "min_stocks")).any(axis=1))
    return SortedPortfolios(
        _summary(held.total_return, is_thin, names),
        pd.DataFrame(held.total_return, panel.index, names),
        pd.DataFrame(held.stock_count, panel.index, names),
        pd.DataFrame(formation.fit.betas, panel.index, panel.columns),
        pd.DataFrame(formation.memberships, panel.index, panel.columns),
    )


def _summary(returns: Floats, is_thin: np.ndarray, names: pd.Index) -> pd.DataFrame:
    has_enough = np.isfinite(returns[~is_thin, -1]).sum() >= MIN_OBSERVATIONS
    counted = np.where(is_thin & has_enough, np.nan, returns.T)
    fits = regress_many(counted, np.empty((1, 0, len(returns))), ALPHA_LAGS)
    columns = {
        "mean_return": fits.estimates[:, 0],
        "t_statistic": fits.t_statistics[:, 0],
        "observation_count": fits.is_used.sum(axis=1),
        "is_thin": is_thin.any() and not has_enough,
        "status": fits.status,
    }
    return pd.DataFrame(columns, names)


def _on_one_calendar(**given: Monthly) -> list[pd.DataFrame]:
    """Frames of numbers over the same consecutive months. Without dates, rows are taken as consecutive months."""
    frames = {name: pd.DataFrame(values) for name, values in given.items()}
    for name, frame in frames.items():
        if frame.empty:
            raise ValueError(f"{name} is empty.")
        frames[name] = pd.DataFrame(numbers(frame, name), _months(frame.index, name), frame.columns)
    indexes = [frame.index for frame in frames.values()]
    if all(isinstance(index, pd.PeriodIndex) for index in indexes):
        months = pd.period_range(
            min(index.min() for index in indexes), max(index.max() for index in indexes), name="month"
        )
        return [frame.reindex(months).set_axis(months.to_timestamp()) for frame in frames.values()]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise ValueError(f"Index all of {', '.join(frames)} by date, or give them the same rows.")
    return list(frames.values())


def _months(index: pd.Index, name: str) -> pd.Index:
    """The calendar months of an index of dates or of numbers such as 202001. Any other index must count up by one."""
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp(how="end")
    elif index.dtype.kind in "iu" and index.min() > 100_000:
        index = pd.to_datetime(index.astype(str).str[:6], format="%Y%m", errors="coerce")
    elif index.inferred_type in ("datetime", "date", "string"):
        index = pd.to_datetime(index, format="ISO8601", errors="coerce")
    if isinstance(index, pd.DatetimeIndex) and not index.hasnans:
        months = index.tz_localize(None).to_period("M")
        if not months.is_unique:
            raise ValueError(f"{name} must be monthly, but has several rows in {months[months.duplicated()][0]}.")
        return months
    if index.dtype.kind not in "iu" or (np.diff(index) != 1).any():
        raise ValueError(f"{name} must be indexed by dates such as 2020-01-31, or by consecutive row numbers.")
    return index


def _one_series(frame: pd.DataFrame, name: str) -> Floats:
    if frame.shape[1] != 1:
        raise ValueError(f"{name} must be one series, but has {frame.shape[1]} columns.")
    return frame.to_numpy()[:, 0]


def _terms(frame: pd.DataFrame, name: str) -> list[object]:
    terms = ["constant", *frame.columns]
    if len(set(terms)) < len(terms):
        raise ValueError(f"The columns of {name} must have distinct names. The constant is added for you.")
    return terms
