"""Default risk from credit default swaps."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from difflib import get_close_matches

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tailhouse.api.checks import is_mostly_above, numbers, require_years
from tailhouse.credit.bootstrap import bootstrap_survival
from tailhouse.credit.catastrophe import HORIZONS, THRESHOLDS, Pool, cat_surface
from tailhouse.credit.contracts import RECOVERY, Day, standard_contracts, standard_maturities
from tailhouse.credit.firms import Firm
from tailhouse.credit.regimes import Beliefs, Regimes

HIGHEST_TYPICAL_SPREAD = 1
FIRM_COLUMNS = [*Firm._fields, "idiosyncratic_intensity"]


def survival_probabilities(
    spreads: pd.DataFrame, trade_date: Day, *, rate: float, recovery: pd.Series | ArrayLike = RECOVERY
) -> pd.DataFrame:
    """Risk-neutral survival to each quoted tenor, and a `status`, for each row of one day's CDS par spreads.

    The columns of `spreads` are tenors in years, rising, and its values decimals or NaN. `rate` discounts, compounded
    continuously. `recovery` is one number, one a row, or a series that is matched by its index.
    """
    values = numbers(spreads, "spreads")
    if not all(isinstance(tenor, int | float | np.number) for tenor in spreads.columns):
        raise ValueError(f"The columns of spreads must be tenors in years, such as 3 and 5, not {[*spreads.columns]}.")
    if is_mostly_above(values, HIGHEST_TYPICAL_SPREAD) or not abs(rate) < 1:
        raise ValueError("spreads and rate must be decimals: 0.0125 for 125 basis points.")
    tenors = np.array(spreads.columns, dtype=float)
    require_years(tenors, "The columns of spreads")
    if is_mostly_above(pd.Series(recovery, spreads.index), 1):
        raise ValueError("recovery must be a decimal: 0.4 for 40%.")
    day = _trade_day(trade_date)
    contracts = standard_contracts(day, standard_maturities(day, tenors), float(rate))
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
    left_out = [name for name in FIRM_COLUMNS if name not in firms.columns]
    for name in firms.columns.difference(FIRM_COLUMNS, sort=False):
        for meant in get_close_matches(str(name).lower(), left_out, 1, 0.75):
            raise ValueError(f"firms has a column {name}, which is not used. Did you mean {meant}? If not, drop it.")
    require_years(horizon_years, "horizon_years")
    columns = firms.reindex(columns=FIRM_COLUMNS, fill_value=0.0)
    if len(incomplete := columns.columns[columns.isna().any()]):
        raise ValueError(f"firms has a missing value in {incomplete[0]}. Fill it in, or drop that firm.")
    *parameters, idiosyncratic = numbers(columns, "firms").T
    beliefs = Beliefs(frailty_probability, extreme_probability)
    pool = Pool(Regimes(entry_rate, exit_rate), beliefs, Firm(*parameters), idiosyncratic)
    return pd.DataFrame(
        cat_surface(pool, horizon_years, loss_thresholds),
        pd.Index(horizon_years, name="horizon_years"),
        pd.Index(loss_thresholds, name="loss_threshold"),
    )


def _trade_day(given: Day) -> np.datetime64:
    """NumPy would take 20200302 for a count of days, and "20200302" for a year."""
    if isinstance(given, date | np.datetime64 | str):
        with suppress(ValueError):
            if np.datetime64("1900") <= (day := np.asarray(given, "datetime64[D]").flat[0]) < np.datetime64("2200"):
                return day
    raise ValueError(f"trade_date must be a date, or text such as '2020-03-02', not {given!r}.")
