"""A credit market simulated from Seo's model, with beliefs that follow the real S&P 500."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from tailhouse.credit.average_firm import PUBLISHED, TENORS
from tailhouse.credit.contracts import ZeroCurve, price_legs, standard_contracts, standard_maturities
from tailhouse.credit.firms import Firm
from tailhouse.credit.regimes import Beliefs
from tailhouse.demo.market import arch_series, sp500_closes
from tailhouse.estimates.tasks import task_rng
from tailhouse.numerics.arrays import Booleans, Dates, Floats

TRUE_AVERAGE = PUBLISHED._replace(normal_intensity=0.002)
RATE_YEARS = np.array([0.5, 1, 2, 3, 5, 7, 10, 12])
REPLACED_AT_A_ROLL = 0.04


class Economy(NamedTuple):
    """The truth behind a simulated panel. Its arrays run over days, then firms, then tenors."""

    dates: Dates
    tickers: list[str]
    beliefs: Beliefs
    firms: Firm
    idiosyncratic: Floats
    is_alive: Booleans
    is_member: Booleans
    zero_rates: Floats
    """Days by `RATE_YEARS`."""
    spreads: Floats
    """As quoted, with noise. NaN after a default, and below one basis point."""


def simulate_economy(
    dates: Dates,
    firm_count: int,
    pool_size: int,
    *,
    quote_noise: float = 0.005,
    has_defaults: bool = True,
    seed: int = 0,
) -> Economy:
    """Quotes on `dates`, which are sessions from 2000 to 2018.

    `quote_noise` is each quote's relative error. Firms default, if at all, at the intensity that is priced.
    """
    rng = task_rng("demo", "cds", seed)

    def around(centre: float, dispersion: float) -> Floats:
        return centre * rng.lognormal(-(dispersion**2) / 2, dispersion, firm_count)

    firms = Firm(
        normal_intensity=around(TRUE_AVERAGE.normal_intensity, 0.3),
        moderate_intensity=around(TRUE_AVERAGE.moderate_intensity, 0.3),
        extreme_intensity=around(TRUE_AVERAGE.extreme_intensity, 0.3),
        mean_reversion=around(0.5, 0.3),
        volatility=around(0.0015, 0.3),
        jump_rate=around(0.5, 0.3),
        jump_mean=around(0.002, 0.3),
    )
    steps = np.busday_count(dates[:-1], dates[1:]) / 261
    frail, severe = _beliefs(dates, rng)
    paths = _paths(firms, steps, rng)
    normal, moderate, extreme = map(np.asarray, firms[:3])
    frailty = np.outer(frail * (1 - severe), moderate) + np.outer(frail * severe, extreme)
    intensity = has_defaults * np.maximum(normal + frailty + paths, 0)
    is_alive = np.cumsum(intensity * np.append(0, steps)[:, None], axis=0) < rng.exponential(size=firm_count)

    zero_rates, columns = _zero_rates(dates), Firm(*(np.asarray(field)[:, None] for field in firms))
    spreads = np.empty((len(dates), firm_count, len(TENORS)))
    for row, day in enumerate(dates):
        contracts = standard_contracts(day, standard_maturities(day, TENORS), ZeroCurve(RATE_YEARS, zero_rates[row]))
        today = Beliefs(frail[row], severe[row])
        survival = columns.survival(TRUE_AVERAGE.regimes, today, paths[row, :, None], contracts.years)
        spreads[row] = price_legs(contracts, survival).par_spreads
    spreads *= rng.lognormal(0, quote_noise, spreads.shape)
    spreads[~is_alive[..., None] | (spreads < 1e-4)] = np.nan
    tickers = [f"SIM{number:03}" for number in range(1, firm_count + 1)]
    is_member = _members(dates, is_alive, pool_size, rng)
    return Economy(dates, tickers, Beliefs(frail, severe), firms, paths, is_alive, is_member, zero_rates, spreads)


def _beliefs(dates: Dates, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Frailty follows the market's volatility. Fear of the extreme follows its worst spell, and fades slowly."""
    returns = sp500_closes().pct_change().dropna()
    volatility = np.sqrt(252 * (returns**2).ewm(span=60).mean())
    fading = np.exp(np.arange(len(returns)) / (252 * 6))
    memory = (volatility * fading).cummax() / fading
    noise = pd.DataFrame(rng.standard_normal((len(returns), 2)), returns.index).ewm(span=200).mean()
    frail = 1.3 * volatility * np.exp(noise[0]) - 0.08
    severe = (0.05 + 1.1 * memory) * np.exp(1.5 * noise[1])
    return frail.clip(0.01, 0.95)[dates].to_numpy(), severe.clip(0.05, 0.95)[dates].to_numpy()


def _paths(firms: Firm, steps: Floats, rng: np.random.Generator) -> Floats:
    """Idiosyncratic intensities, after ten years of burning in. A step's jumps share one time within it."""
    speed, volatility, rate, size = map(np.asarray, firms.process)
    paths = [np.zeros(len(speed))]
    for step in [*np.full(120, 1 / 12), *steps]:
        decay = np.exp(-speed * step)
        jumps = rng.gamma(rng.poisson(rate * step), size) * decay ** rng.random(len(speed))
        paths.append(decay * paths[-1] + rng.normal(0, volatility * np.sqrt((1 - decay**2) / (2 * speed))) + jumps)
    return np.array(paths[120:])


def _members(dates: Dates, is_alive: Booleans, pool_size: int, rng: np.random.Generator) -> Booleans:
    """A pool that rolls on 20 March and 20 September, when it replaces the defaulted and a few others."""
    series = ((dates - 19).astype("datetime64[M]").astype(int) - 2) // 6
    is_member, pool = np.zeros_like(is_alive), np.zeros(is_alive.shape[1], dtype=bool)
    for number in np.unique(series):
        alive = is_alive[np.argmax(series == number)]
        stays = pool & (rng.random(len(pool)) > REPLACED_AT_A_ROLL)
        preference = 4 * alive + 2 * stays + ~pool + rng.random(len(pool))
        pool = alive & (preference >= np.sort(preference)[-pool_size])
        is_member[series == number] = pool
    return is_member


def _zero_rates(dates: Dates) -> Floats:
    """A curve from last month's real bill rate toward a point below its real Aaa yield."""
    short = 12 * arch_series("frenchdata")["RF"].shift().reindex(dates, method="ffill").to_numpy() / 100
    long = arch_series("default")["AAA"].shift().reindex(dates, method="ffill").to_numpy() / 100 - 0.01
    return short[:, None] + np.outer(long - short, 1 - np.exp(-RATE_YEARS / 4)) + 0.002
