"""Real-time risk on every day of a series: refit now and then, and follow the variance in between."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tailhouse.numerics.arrays import Booleans, Dates, Floats, Integers
from tailhouse.portfolio.tails import (
    TAIL_PROBABILITIES,
    interpolated_tails,
    one_step_tails,
    simulated_tails,
    variances_after,
)
from tailhouse.volatility.fitting import (
    MIN_DAYS,
    MIN_DAYS_FOR_A_YEAR,
    VolatilityFit,
    filter_volatility,
    fit_volatility,
    sample_problem,
)
from tailhouse.volatility.simulation import PATHS

Statuses = NDArray[np.object_]

HORIZON_DAYS = np.array([1, 10, 21, 63, 252])
DAYS_A_MONTH = 21
MIN_MONTHS = 36
YOUNG_REFIT_MONTHS = 3
TYPICAL = {"alpha": 0.04, "gamma": 0.05, "beta": 0.915}


class Method(NamedTuple):
    paths: int = PATHS
    has_drift: bool = False
    """Whether to fit a mean return and carry it forward. Engle's VaR has none."""
    refit_months: int = 6
    first_date: np.datetime64 = np.datetime64("1990-01-01")
    """Earlier returns leave the sample once MIN_DAYS_FOR_A_YEAR later ones are known."""


class Series(NamedTuple):
    """An asset or a portfolio, with an entry for each of its days or months, oldest first."""

    dates: Dates
    log_returns: Floats
    """In decimals, and NaN where there is none."""
    statuses: Statuses
    """`ok`, or why no risk can be given at that close."""
    is_monthly: bool = False

    @property
    def step_days(self) -> int:
        return DAYS_A_MONTH if self.is_monthly else 1

    @property
    def min_returns(self) -> int:
        return MIN_MONTHS if self.is_monthly else MIN_DAYS


class Refit(NamedTuple):
    row: int
    """The entry at whose close the model is fitted. The fit serves until the next refit."""
    sample: Callable[[], Floats]
    """The percent log returns to fit. A portfolio's are costly, so they are made only when they are needed."""
    is_long_run: bool = False
    """Whether every horizon is given on each day that the fit serves."""


class Forecasts(NamedTuple):
    """The risk at one horizon: entries of the series by TAIL_PROBABILITIES. Losses are positive shares of value."""

    horizon_days: int
    rows: Integers
    value_at_risk: Floats
    expected_shortfall: Floats
    statuses: Statuses


def forecast(series: Series, refits: Sequence[Refit], method: Method, first_row: int = 0) -> list[Forecasts]:
    """The risk at each of HORIZON_DAYS from `first_row` on. Long horizons are given where the series ends."""
    count = len(series.dates)
    is_wanted = np.zeros((count, len(HORIZON_DAYS)), bool)
    is_wanted[:, max(10, series.step_days) >= HORIZON_DAYS] = is_wanted[_is_last(series.dates)] = True
    tails = np.full((count, len(HORIZON_DAYS), 2, len(TAIL_PROBABILITIES)), np.nan)
    statuses = same_status("too_short", count, len(HORIZON_DAYS))
    for refit, end in _periods(refits, count, first_row):
        rows = slice(refit.row, end)
        is_wanted[rows] |= refit.is_long_run
        fit, status = fit_sample(series, refit.sample(), method, is_thorough=refit.is_long_run)
        statuses[rows] = status
        if fit:
            with np.errstate(all="ignore"):
                _fill(tails[rows], fit, series, rows, is_wanted[rows], refit.is_long_run, method)
    statuses[:, series.step_days > HORIZON_DAYS] = "monthly_data"
    is_faulty = series.statuses != "ok"
    statuses[is_faulty], tails[is_faulty] = series.statuses[is_faulty, None], np.nan
    is_wanted[:first_row] = False
    return [
        _as_losses(int(horizon), np.flatnonzero(is_wanted[:, place]), tails[:, place], statuses[:, place])
        for place, horizon in enumerate(HORIZON_DAYS)
    ]


def as_columns(forecasts: Sequence[Forecasts]) -> dict[str, NDArray[Any]]:
    """One long table, whose column `row` is the entry of the series."""
    tail_count = len(TAIL_PROBABILITIES)
    rows = np.concatenate([one.rows for one in forecasts])
    return {
        "row": rows.repeat(tail_count),
        "horizon_days": np.concatenate([np.full(one.statuses.size, one.horizon_days) for one in forecasts]),
        "tail_probability": np.tile(TAIL_PROBABILITIES, len(rows)),
        "value_at_risk": np.concatenate([one.value_at_risk for one in forecasts]).ravel(),
        "expected_shortfall": np.concatenate([one.expected_shortfall for one in forecasts]).ravel(),
        "status": np.concatenate([one.statuses for one in forecasts]).ravel(),
    }


def asset_refits(series: Series, method: Method, long_run_dates: Dates | None = None) -> list[Refit]:
    """A refit as soon as there are enough returns, and on the schedule after that.

    From the first of `long_run_dates` with enough returns for a one-year horizon, those dates are the schedule.
    """
    counts = np.isfinite(series.log_returns).cumsum()
    is_refit = is_scheduled(series, counts, method)
    long_run = np.empty(0, np.int64)
    if long_run_dates is not None and not series.is_monthly and len(counts):
        since_first_date = counts - counts[min(int(series.dates.searchsorted(method.first_date)), len(counts) - 1)]
        long_run = series.dates.searchsorted(long_run_dates[long_run_dates <= series.dates[-1]])
        long_run = long_run[since_first_date[long_run] >= MIN_DAYS_FOR_A_YEAR]
    first_long_run = long_run.min(initial=len(counts))
    is_refit[first_long_run:], is_refit[long_run] = False, True

    def sample_at(row: int) -> Callable[[], Floats]:
        return lambda: sample_of(series.dates[: row + 1], series.log_returns[: row + 1], method)

    rows = np.flatnonzero(is_refit & (counts >= series.min_returns)).tolist()
    return [Refit(row, sample_at(row), bool(row >= first_long_run)) for row in rows]


def is_scheduled(series: Series, return_counts: Integers, method: Method) -> Booleans:
    """The entry that has just enough returns, and the first of each calendar period.

    A period is a month for monthly data, and at most a quarter while the sample is young and its estimates unsteady.
    """
    months = series.dates.astype("datetime64[M]").astype(int)
    young_months = min(method.refit_months, YOUNG_REFIT_MONTHS)
    lengths = (
        1 if series.is_monthly else np.where(return_counts < MIN_DAYS_FOR_A_YEAR, young_months, method.refit_months)
    )
    is_new_period = months // lengths > np.append(months[:1], months[:-1]) // lengths
    return is_new_period | (return_counts == series.min_returns)


def sample_of(dates: Dates, log_returns: Floats, method: Method) -> Floats:
    """The rows of returns that a fit takes, in percent."""
    is_known = np.asarray(np.isfinite(log_returns).all(axis=tuple(range(1, log_returns.ndim))))
    first = int(dates.searchsorted(method.first_date))
    # The first return on or after that date starts from an earlier price.
    if first and is_known[first + 1 :].sum() >= MIN_DAYS_FOR_A_YEAR:
        is_known[: first + 1] = False
    return 100 * log_returns[is_known]


def fit_sample(
    series: Series, sample: Floats, method: Method, is_thorough: bool = False
) -> tuple[VolatilityFit | None, str]:
    """TARCH, or a constant variance for months, which are too few for more. Or else None, and the reason.

    Unless it `is_thorough`, the search on a long sample climbs from one typical start, in less than half the time.
    """
    if problem := sample_problem(sample, series.min_returns):
        return None, problem
    if series.is_monthly:
        mean = {"mu": float(sample.mean())} if method.has_drift else {}
        return filter_volatility(sample, "iid", {**mean, "omega": float(sample.var())}), "ok"
    form = "constant" if method.has_drift else "zero"
    typical = {"mu": float(sample.mean()), "omega": 0.02 * float(sample.var()), **TYPICAL}
    is_quick = len(sample) >= MIN_DAYS_FOR_A_YEAR and not is_thorough
    fit = fit_volatility(sample, "tarch", form, guess=typical if is_quick else None)
    if fit.status != "ok":
        symmetric = fit_volatility(sample, "garch", form).parameters
        fit = fit_volatility(sample, "tarch", form, guess={**symmetric, "gamma": 0.0})
    return fit if fit.status == "ok" else None, fit.status


def same_status(status: str, *shape: int) -> Statuses:
    """Every cell holds one and the same string, where `np.full` would make a string for each."""
    statuses = np.empty(shape, object)
    statuses.fill(status)
    return statuses


def _periods(refits: Sequence[Refit], count: int, first_row: int) -> Iterator[tuple[Refit, int]]:
    ends = [*(refit.row for refit in refits[1:]), count]
    return ((refit, end) for refit, end in zip(refits, ends, strict=False) if end > first_row)


def _is_last(dates: Dates) -> Booleans:
    """The latest entry, and the last before a break of a calendar month, so that an update need not withdraw it."""
    months = dates.astype("datetime64[M]").astype(int)
    return np.diff(months, append=months[-1:] + 2) > 1


def _fill(
    tails: Floats,
    fit: VolatilityFit,
    series: Series,
    rows: slice,
    is_wanted: Booleans,
    is_long_run: bool,
    method: Method,
) -> None:
    """Fill in what one fit can give on the days that it serves."""
    later = 100 * series.log_returns[rows][1:]
    is_known = np.isfinite(later)
    variances = variances_after(fit, later[is_known])[np.append(0, is_known.cumsum())]
    steps = HORIZON_DAYS // series.step_days
    tails[:, steps == 1] = one_step_tails(fit, variances)[:, None]
    is_simulated = (steps > 1) & ((steps < 252) | (len(fit.returns) >= MIN_DAYS_FOR_A_YEAR))
    is_daily = is_simulated & (is_long_run | (HORIZON_DAYS <= 10))
    if is_daily.any():
        tails[:, is_daily] = interpolated_tails(fit, steps[is_daily], variances, method.paths)
    if (is_rare := is_simulated & ~is_daily).any():
        for row in np.flatnonzero(is_wanted[:, -1]):
            tails[row, is_rare] = simulated_tails(fit, steps[is_rare], variances[[row]], method.paths)[0]
    tails += fit.parameters.get("mu", 0.0) / 100 * steps[:, None, None]
    tails[..., len(fit.returns) * TAIL_PROBABILITIES < 1] = np.nan


def _as_losses(horizon_days: int, rows: Integers, tails: Floats, statuses: Statuses) -> Forecasts:
    losses, reasons = -np.expm1(tails[rows]), statuses[rows, None].repeat(len(TAIL_PROBABILITIES), axis=1)
    is_missing = ~np.isfinite(losses[:, 0] + losses[:, 1])
    reasons[is_missing] = np.where(reasons[is_missing] == "ok", "too_short", reasons[is_missing])
    value_at_risk, shortfall = np.where(is_missing[:, None], np.nan, losses).transpose(1, 0, 2)
    # They are equal in a tail of one value or of ties, where rounding could put them in the wrong order.
    return Forecasts(horizon_days, rows, value_at_risk, np.maximum(shortfall, value_at_risk), reasons)
