"""Aït-Sahalia and Lo's state-price density: smooth the implied volatilities, price, and differentiate twice."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import gaussian_filter1d
from scipy.special import ndtr

from tailhouse.numerics.arrays import Booleans, Floats

# Moneyness is asinh of the standard deviations from the forward, so one bandwidth suits the centre and the wings.
STEP, FORWARD_NODE = 1 / 32, 144
GRID = STEP * np.arange(-FORWARD_NODE, 113)
BANDWIDTH, WIDENINGS = 0.2, (1, 1.5, 2.25)
MATURITY_BANDWIDTH = 0.35
# Shrinks the slope in log maturity, which one expiry, or two close ones, cannot determine.
MATURITY_RIDGE = 0.002
FEWEST_STRIKES = 6
# How far the left tail may move a quoted put, as a share of the put at the value at risk.
MAX_REPRICING = 0.1


class StatePrices(NamedTuple):
    """The risk-neutral law of the return over the forward, S/F - 1. Without an estimate, only `status` is filled."""

    status: str
    """`ok`, `too_few_strikes`, or `arbitrage` if no density fits the smile's left side."""
    excess_returns: Floats = np.empty(0)
    densities: Floats = np.empty(0)
    cumulative_probabilities: Floats = np.empty(0)
    value_at_risk: float = np.nan
    excess_shortfall: float = np.nan
    """The mean loss beyond the value at risk, given such a loss."""
    bandwidth: float = np.nan
    lowest_fitted_return: float = np.nan
    highest_fitted_return: float = np.nan
    """Outside these two, the tails are power laws."""


class _Curves(NamedTuple):
    """By strike over forward: undiscounted option values over the forward, and the put's two derivatives."""

    strikes: Floats
    puts: Floats
    calls: Floats
    cumulative: Floats
    density: Floats


def state_price_density(
    moneyness: ArrayLike, years: ArrayLike, volatilities: ArrayLike, horizon_years: float = 30 / 365, level: float = 0.1
) -> StatePrices:
    """The density at a horizon, from one day's implied volatilities by strike over forward and maturity."""
    quotes = np.array(np.broadcast_arrays(moneyness, years, volatilities), np.float64).reshape(3, -1)
    quotes = quotes[:, ~np.isnan(quotes).any(axis=0)]
    if not (np.isfinite(quotes) & (quotes > 0)).all() or not horizon_years > 0:
        raise ValueError("moneyness, years, volatilities and horizon_years must be positive and finite.")
    if not 0 < level < 0.5:
        raise ValueError("level must lie strictly between 0 and 0.5.")
    if quotes.shape[1] < FEWEST_STRIKES:
        return StatePrices("too_few_strikes")

    log_strikes, log_years, log_volatilities = np.log(quotes)
    maturities = log_years - np.log(horizon_years)
    weights = np.exp(((maturities**2).min() - maturities**2) / (2 * MATURITY_BANDWIDTH**2))
    is_near = weights > 0.25
    scale = quotes[2, is_near][np.abs(log_strikes[is_near]).argmin()]
    places = np.arcsinh(log_strikes / (scale * np.sqrt(quotes[1])))
    quoted = np.unique(places[is_near])
    is_quoted = (quoted[0] <= GRID) & (quoted[-1] >= GRID)
    if len(quoted) < FEWEST_STRIKES or not is_quoted[FORWARD_NODE - 1 : FORWARD_NODE + 2].all():
        return StatePrices("too_few_strikes")

    narrowest = max(BANDWIDTH, float(np.diff(quoted).max()) / 2)
    for bandwidth in (narrowest * widening for widening in WIDENINGS):
        smile = np.exp(_smooth(places, maturities, log_volatilities, weights, bandwidth, is_quoted))
        curves = _price(smile * np.sqrt(horizon_years), scale * np.sqrt(horizon_years))
        low, high = _sound_range(curves)
        if low < FORWARD_NODE < high and curves.cumulative[low] <= level <= curves.cumulative[high]:
            completed = _with_power_tails(curves, low, high)
            fitted = _summarise(completed, low, high, level, bandwidth)
            if np.nanmax(np.abs(completed.puts - curves.puts)) <= MAX_REPRICING * level * fitted.excess_shortfall:
                return fitted
    # Were the quotes to reach the value at risk, only the smile's shape could be at fault.
    reaches = np.nanmin(curves.cumulative) <= level <= np.nanmax(curves.cumulative)
    return StatePrices("arbitrage" if reaches else "too_few_strikes")


def _smooth(
    places: Floats, maturities: Floats, values: Floats, weights: Floats, bandwidth: float, wanted: Booleans
) -> Floats:
    """Local linear regression with Gaussian kernels, at the wanted nodes and the horizon. NaN at the other nodes.

    Quotes take the kernel weight of their nearest node, which turns the sums into one convolution.
    """
    nodes = np.rint(places / STEP).astype(np.int64) + FORWARD_NODE
    weights = weights * ((nodes >= 0) & (nodes < len(GRID)))
    nodes = nodes.clip(0, len(GRID) - 1)
    terms = [weights, weights * places, weights * maturities, weights * values]
    terms += [terms[1] * places, terms[1] * maturities, terms[2] * maturities, terms[1] * values, terms[2] * values]
    binned = [np.bincount(nodes, term, len(GRID)) for term in terms]
    sums = gaussian_filter1d(binned, bandwidth / STEP, mode="constant", truncate=8)[:, wanted]
    x, t, y, xx, xt, tt, xy, ty = sums[1:] / sums[0]
    xx, xt, tt, xy, ty = xx - x * x, xt - x * t, tt - t * t + MATURITY_RIDGE, xy - x * y, ty - t * y
    fitted = np.full(len(GRID), np.nan)
    fitted[wanted] = y + ((tt * xy - xt * ty) * (GRID[wanted] - x) - (xx * ty - xt * xy) * t) / (xx * tt - xt**2)
    return fitted


def _price(deviations: Floats, unit: float) -> _Curves:
    """Black's prices along a smile of total deviations s(k), differentiated in the strike by the chain rule."""
    logs, stretch = unit * np.sinh(GRID), unit * np.cosh(GRID)
    rise = np.gradient(deviations, STEP)
    bend = np.diff(deviations, 2, prepend=np.nan, append=np.nan) / STEP**2
    slope, curvature = rise / stretch, (bend - rise * np.tanh(GRID)) / stretch**2
    strikes = np.exp(logs)
    d1 = deviations / 2 - logs / deviations
    d2 = d1 - deviations
    bell = np.exp(-(d2**2) / 2) / np.sqrt(2 * np.pi)
    return _Curves(
        strikes,
        puts=strikes * ndtr(-d2) - ndtr(-d1),
        calls=ndtr(d1) - strikes * ndtr(d2),
        cumulative=ndtr(-d2) + bell * slope,
        density=bell / strikes * ((1 + d1 * slope) * (1 + d2 * slope) / deviations + curvature),
    )


def _sound_range(curves: _Curves) -> tuple[int, int]:
    """The nodes around the forward between which prices are free of arbitrage. Least ticks end it in the far wings."""
    is_sound = (curves.density > 0) & (curves.strikes * curves.cumulative > curves.puts) & (curves.cumulative < 1)
    faults = np.flatnonzero(~(is_sound & (curves.puts > 0) & (curves.calls > 0)))
    return int(faults[faults <= FORWARD_NODE].max()) + 1, int(faults[faults >= FORWARD_NODE].min()) - 1


def _with_power_tails(curves: _Curves, low: int, high: int) -> _Curves:
    """Continue each wing as a power of the strike with the same value and slope, which keeps mass and mean exact."""
    strikes, puts, calls, cumulative, density = (curve.copy() for curve in curves)
    left, right = slice(None, low), slice(high + 1, None)
    power = strikes[low] * cumulative[low] / puts[low]
    puts[left] = puts[low] * (strikes[left] / strikes[low]) ** power
    cumulative[left] = power * puts[left] / strikes[left]
    density[left] = (power - 1) * cumulative[left] / strikes[left]
    power = strikes[high] * (cumulative[high] - 1) / calls[high]
    calls[right] = calls[high] * (strikes[right] / strikes[high]) ** power
    cumulative[right] = 1 + power * calls[right] / strikes[right]
    density[right] = power * (power - 1) * calls[right] / strikes[right] ** 2
    return _Curves(strikes, puts, calls, cumulative, density)


def _summarise(curves: _Curves, low: int, high: int, level: float, bandwidth: float) -> StatePrices:
    above = int((curves.cumulative >= level).argmax())
    pair = slice(above - 1, above + 1)
    threshold = float(np.exp(np.interp(np.log(level), np.log(curves.cumulative[pair]), np.log(curves.strikes[pair]))))
    # The expected loss beyond a strike is that strike's put.
    put = curves.puts[above] - (curves.strikes[above] - threshold) * (curves.cumulative[above] + level) / 2
    returns = curves.strikes - 1
    risk = (1 - threshold, float(put / level))
    return StatePrices("ok", returns, curves.density, curves.cumulative, *risk, bandwidth, returns[low], returns[high])
