"""Whether a factor is priced: Fama and MacBeth's two passes, and the test of Gibbons, Ross and Shanken.

Returns are consecutive months by assets, in excess of bills, and factors are those months by factors. NaN is a gap.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc

from tailhouse.equity.betas import rolling_betas
from tailhouse.evidence.loops import RANK_TOLERANCE
from tailhouse.evidence.regression import MIN_OBSERVATIONS, regress_many
from tailhouse.numerics.arrays import Booleans, Floats

# Newey-West's lags for a portfolio's mean return or alpha.
ALPHA_LAGS = 12
# A month has no prices if some blend of the betas varies across assets by less than this share of their squares.
SPREAD_TOLERANCE = 1e-12


class RiskPrices(NamedTuple):
    """The constant comes first. `t_statistics` allow for the betas' being estimated, as Shanken (1992) does."""

    estimates: Floats
    t_statistics: Floats
    unadjusted_t_statistics: Floats
    is_used: Booleans
    status: str


class JointTest(NamedTuple):
    """The F-test that every alpha is zero."""

    is_used: Booleans
    status: str
    f_statistic: float = np.nan
    p_value: float = np.nan
    mean_absolute_alpha: float = np.nan


def monthly_prices(
    returns: Floats, factors: Floats, window: int | None, min_months: int, min_assets: int = 0
) -> tuple[Floats, Floats]:
    """Each month's regression of returns on a constant and betas, and the number of assets in it.

    Betas are the whole sample's, or those of the `window` of months that ends the month before.
    """
    count, width = len(returns), factors.shape[1] + 1
    if window is None:
        betas = regress_many(returns.T, factors.T[None], 0, min_observations=min_months).estimates.T[1:, None]
        betas = np.broadcast_to(betas, (width - 1, *returns.shape))
    else:
        betas = np.full((width - 1, *returns.shape), np.nan)
        for place, factor in enumerate(factors.T):
            others = np.delete(factors, place, axis=1)
            betas[place, 1:] = rolling_betas(returns, factor, others, window=window, min_months=min_months).betas[:-1]
    is_present = np.isfinite(returns) & np.isfinite(betas[0]) & np.isfinite(factors).all(axis=1, keepdims=True)
    counts, prices = is_present.sum(axis=1), np.full((count, width), np.nan)
    months = np.flatnonzero(counts >= max(min_assets, width + 1))
    is_present = is_present[months]
    earned, design = np.where(is_present, returns[months], 0), np.where(is_present, betas[:, months], 0).swapaxes(0, 1)
    means, sizes = design.sum(axis=2) / counts[months, None], np.einsum("mfa,mfa->mf", design, design)
    design -= means[:, :, None] * is_present[:, None]
    moments = design @ design.swapaxes(1, 2)
    scales = np.sqrt(sizes[:, :, None] * sizes[:, None]).clip(np.finfo(float).tiny)
    has_rank = np.linalg.eigvalsh(moments / scales)[:, 0] > SPREAD_TOLERANCE
    slopes = np.linalg.solve(moments[has_rank], (design @ earned[:, :, None])[has_rank])[:, :, 0]
    constants = (earned.sum(axis=1) / counts[months])[has_rank] - (means[has_rank] * slopes).sum(axis=1)
    prices[months[has_rank]] = np.column_stack([constants, slopes])
    return prices, counts.astype(float)


def risk_prices(prices: Floats, factors: Floats) -> RiskPrices:
    """Average the monthly prices. Their errors assume that months are independent."""
    is_used = np.isfinite(prices.sum(axis=1))
    if (count := is_used.sum()) < MIN_OBSERVATIONS:
        nothing = np.full(prices.shape[1], np.nan)
        return RiskPrices(nothing, nothing, nothing, is_used, "short_sample")
    estimates, variances = prices[is_used].mean(axis=0), prices[is_used].var(axis=0, ddof=1)
    deviations = factors[is_used].std(axis=0, ddof=1)
    ratios = estimates[1:] / deviations
    inflation = ratios @ np.linalg.lstsq(np.atleast_2d(np.corrcoef(factors[is_used].T)), ratios)[0]
    # Only the part of the variance that is not the factor's own is inflated.
    adjusted = variances + inflation * np.maximum(variances - np.r_[0, deviations**2], 0)
    return RiskPrices(
        estimates, estimates / np.sqrt(adjusted / count), estimates / np.sqrt(variances / count), is_used, "ok"
    )


def gibbons_ross_shanken(returns: Floats, factors: Floats) -> JointTest:
    """Test the alphas of all assets at once, over the months that have them all. It is exact for normal errors."""
    is_used = np.isfinite(returns.sum(axis=1) + factors.sum(axis=1))
    count, assets, width = int(is_used.sum()), returns.shape[1], factors.shape[1]
    if count < max(MIN_OBSERVATIONS, 2 * (assets + width)):
        return JointTest(is_used, "short_sample")
    # With the constant last among the regressors, its row of the triangle is the alphas' part of the fit.
    columns = np.column_stack([factors[is_used], np.ones(count), returns[is_used]])
    triangle = np.asarray(np.linalg.qr(columns, mode="r"))
    if (np.abs(np.diag(triangle)) <= RANK_TOLERANCE * np.linalg.norm(triangle, axis=0)).any():
        return JointTest(is_used, "collinear")
    scaled_alphas, freedom = triangle[width, width + 1 :], count - assets - width
    whitened = np.linalg.solve(triangle[width + 1 :, width + 1 :].T, scaled_alphas)
    statistic = whitened @ whitened * freedom / assets
    mean_alpha = np.abs(scaled_alphas / triangle[width, width]).mean()
    return JointTest(is_used, "ok", statistic, fdtrc(assets, freedom, statistic), mean_alpha)
