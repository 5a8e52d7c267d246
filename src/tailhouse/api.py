"""The public estimators. Those on arrays are the library's own; the rest adapt it to data frames."""

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tailhouse.credit.bootstrap import bootstrap_survival
from tailhouse.credit.catastrophe import HORIZONS, THRESHOLDS, Pool, cat_surface
from tailhouse.credit.contracts import RECOVERY, Day, standard_contracts, standard_maturities
from tailhouse.credit.firms import Firm
from tailhouse.credit.regimes import Beliefs, Regimes
from tailhouse.equity.catfin import catfin as catfin
from tailhouse.equity.cressie_read import risk_neutral_probabilities as risk_neutral_probabilities
from tailhouse.equity.hellinger import HellingerSpec, tail_risk_of_windows
from tailhouse.equity.kelly_jiang import kelly_jiang as kelly_jiang
from tailhouse.numerics.arrays import Floats
from tailhouse.options.black import black_price as black_price
from tailhouse.options.black import implied_volatility as implied_volatility
from tailhouse.options.density import state_price_density as state_price_density
from tailhouse.options.jump_tail import fit_jump_tail as fit_jump_tail
from tailhouse.options.moments import risk_neutral_moments as risk_neutral_moments
from tailhouse.volatility import term_structure
from tailhouse.volatility.fitting import VolatilityFit
from tailhouse.volatility.fitting import fit_volatility as fit_volatility
from tailhouse.volatility.simulation import PATHS

_VALUES_A_BATCH = 2_000_000
_LEAST_PERCENT_DEVIATION = 0.05
_HIGHEST_TYPICAL_SPREAD = 1


def hellinger_tail_risk(
    returns: pd.DataFrame | ArrayLike,
    risk_free: pd.Series | ArrayLike = 0.0,
    *,
    gamma: float = -0.5,
    components: int = 5,
    window_days: int = 30,
    level: float = 0.10,
) -> pd.DataFrame:
    """`tail_risk`, `pricing_error`, `asset_count` and `status` for each day that ends a full window.

    `returns` is days by assets, in decimals and oldest first. An asset is left out of a window in which it has a NaN.
    `risk_free` is the daily return: one number, one a day, or a series that is matched by its index.
    """
    frame = pd.DataFrame(returns)
    values = _numbers(frame, "returns")
    if not (frame.index.is_monotonic_increasing and frame.index.is_unique):
        raise ValueError("returns must have one row a day, oldest first. Sort its index, and drop repeated days.")
    if (values < -1).any():
        raise ValueError(f"returns holds {np.nanmin(values):g}, which is below -100%. Give decimals, not percent.")
    if not (1 <= components < window_days <= len(frame) and 0 < level < 1 and np.isfinite(gamma)):
        raise ValueError(
            f"It takes 1 <= components < window_days <= the {len(frame)} rows of returns, "
            "a level between 0 and 1, and a finite gamma."
        )
    rates = _numbers(pd.DataFrame(pd.Series(risk_free, frame.index)), "risk_free")[:, 0]
    spec = HellingerSpec(gamma, components, window_days, level)
    windows = np.arange(len(frame) - window_days + 1)[:, None] + np.arange(window_days)
    rows = [
        (window.tail_risk, window.pricing_error, window.asset_count, window.status)
        for days in np.array_split(windows, 1 + values.size * window_days // _VALUES_A_BATCH)
        for window in tail_risk_of_windows(values[days], rates[days], spec)
    ]
    return pd.DataFrame(rows, frame.index[window_days - 1 :], ["tail_risk", "pricing_error", "asset_count", "status"])


def risk_term_structure(
    fit: VolatilityFit,
    horizon_days: ArrayLike = term_structure.HORIZON_DAYS,
    *,
    tail_probability: float = 0.01,
    innovations: str = "bootstrap",
    paths: int = PATHS,
    seed: int = 0,
) -> pd.DataFrame:
    """Value at risk, shortfall, tail index and skewness by horizon, simulated from a fit to log returns in percent.

    `innovations` is `normal` or `bootstrap`. Losses are positive shares of the price.
    """
    if fit.returns.std() < _LEAST_PERCENT_DEVIATION:
        warnings.warn(
            "The fit's returns look like decimals, but are read as percent. Fit 100 times them.", stacklevel=2
        )
    found = term_structure.risk_term_structure(fit, horizon_days, tail_probability, innovations, paths, seed)
    return pd.DataFrame(found._asdict()).set_index("horizon_days")


def survival_probabilities(
    spreads: pd.DataFrame, trade_date: Day, *, rate: float, recovery: pd.Series | ArrayLike = RECOVERY
) -> pd.DataFrame:
    """Risk-neutral survival to each quoted tenor, and a `status`, for each row of one day's CDS par spreads.

    The columns of `spreads` are tenors in years, rising, and its values decimals or NaN. `rate` discounts, compounded
    continuously. `recovery` is one number, one a row, or a series that is matched by its index.
    """
    values = _numbers(spreads, "spreads")
    if not all(isinstance(tenor, int | float | np.number) for tenor in spreads.columns):
        raise ValueError(f"The columns of spreads must be tenors in years, such as 3 and 5, not {[*spreads.columns]}.")
    if (values > _HIGHEST_TYPICAL_SPREAD).sum() > np.isfinite(values).sum() / 2 or not abs(rate) < 1:
        raise ValueError("spreads and rate must be decimals: 0.0125 for 125 basis points.")
    tenors = np.array(spreads.columns, dtype=float)
    contracts = standard_contracts(trade_date, standard_maturities(trade_date, tenors), float(rate))
    curves = bootstrap_survival(contracts, values, pd.Series(recovery, spreads.index).to_numpy(float))
    survival = np.where(np.isnan(values), np.nan, curves.survival(tenors))
    return pd.DataFrame(survival, spreads.index, spreads.columns).assign(status=curves.status)


def cat_probabilities(
    firms: pd.DataFrame,
    *,
    entry_rate: float,
    exit_rate: float,
    frailty_probability: float,
    extreme_probability: float,
    horizon_years: Sequence[float] = HORIZONS,
    loss_thresholds: Sequence[float] = THRESHOLDS,
) -> pd.DataFrame:
    """Horizons by thresholds: the exact probability that more than that share of the firms default by then.

    `firms` has a row a firm, with yearly `normal_intensity`, `moderate_intensity` and `extreme_intensity`. Its
    `idiosyncratic_intensity`, `mean_reversion`, `volatility`, `jump_rate` and `jump_mean` are zero if left out.
    """
    if missing := [name for name in Firm._fields if name not in {*firms.columns, *Firm._field_defaults}]:
        raise ValueError(f"firms lacks the column {missing[0]}.")
    columns = firms.reindex(columns=[*Firm._fields, "idiosyncratic_intensity"], fill_value=0.0)
    if len(incomplete := columns.columns[columns.isna().any()]):
        raise ValueError(f"firms has a missing value in {incomplete[0]}. Fill it in, or drop that firm.")
    *parameters, idiosyncratic = _numbers(columns, "firms").T
    beliefs = Beliefs(frailty_probability, extreme_probability)
    pool = Pool(Regimes(entry_rate, exit_rate), beliefs, Firm(*parameters), idiosyncratic)
    return pd.DataFrame(
        cat_surface(pool, horizon_years, loss_thresholds),
        pd.Index(horizon_years, name="horizon_years"),
        pd.Index(loss_thresholds, name="loss_threshold"),
    )


def _numbers(frame: pd.DataFrame, name: str) -> Floats:
    """pandas would turn a column of dates into numbers without a word."""
    for column, kind in frame.dtypes.items():
        if kind.kind not in "iuf":
            raise ValueError(f"{name} must hold only numbers, but its column {column!r} is of type {kind}.")
    values = frame.to_numpy(float, na_value=np.nan)
    if np.isinf(values).any():
        raise ValueError(f"{name} holds an infinite value. Use NaN where there is none.")
    return values
