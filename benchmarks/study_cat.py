"""CAT's bias and its band's coverage on simulated economies: `python -m benchmarks.study_cat [ECONOMIES]`.

Each economy takes about six processor-seconds. The estimator was designed on other seeds, from 99 to 105.
"""

import sys
from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.quantlib_economy import PERCENTS, RATE, TENORS, Economy, random_market, simulate
from tailhouse.credit.average_firm import AverageFirm, curve_beliefs, fit_average_firm
from tailhouse.credit.band import QuotedPool, cat_with_band
from tailhouse.credit.bootstrap import bootstrap_survival
from tailhouse.credit.contracts import standard_contracts, standard_maturities
from tailhouse.credit.firms import Firm, fit_firm
from tailhouse.credit.identification import identify
from tailhouse.credit.matching import UNESTIMATED
from tailhouse.numerics.arrays import Floats

ECONOMIES = 24
SHOWN = [(10, 15), (10, 25), (5, 20), (3, 30)]
Band = tuple[Floats, Floats, Floats]


def bootstrapped(economy: Economy) -> Floats:
    """Days by firms by tenors."""
    days = economy.dates.to_numpy("datetime64[D]")
    contracts = (standard_contracts(day, standard_maturities(day, TENORS), RATE) for day in days)
    return np.array([bootstrap_survival(*day).survival(TENORS) for day in zip(contracts, economy.spreads, strict=True)])


def with_estimated_firms(average: AverageFirm, survival: Floats) -> QuotedPool:
    curves = np.nanmean(survival, axis=1)
    beliefs, years, firms = curve_beliefs(average, curves).beliefs, np.arange(len(curves)) / 12, []
    for history in survival.swapaxes(0, 1):
        fit = fit_firm(average, beliefs, years, history)
        firms.append(fit.parameters if fit.is_converged else UNESTIMATED)
    return QuotedPool(average, Firm(*np.transpose(firms)), curves, survival[..., 1])


def with_held_parameters(survival: Floats) -> Band:
    curves = survival.mean(axis=1)
    found, firms = identify(curves), Firm(*np.transpose([UNESTIMATED] * survival.shape[1]))
    return cat_with_band(QuotedPool(found.parameters, firms, curves, survival[..., 1]), found.alternatives)


def five_year_only(survival: Floats) -> Floats:
    return np.where(np.array(TENORS) == 5, survival, np.nan)


def estimates(survival: Floats) -> Iterator[tuple[str, slice, Band]]:
    """Each way of estimating, the days that it is judged on, and its CAT. The two rivals have no band."""
    curves, whole, yearly = survival.mean(axis=1), slice(None), slice(None, None, 12)
    found = identify(curves)
    yield "four tenors", whole, cat_with_band(with_estimated_firms(found.parameters, survival), found.alternatives)
    for name, normal in (("rival: least squares", None), ("rival: highest λn", found.normal_range[1])):
        yield (
            name,
            whole,
            cat_with_band(with_estimated_firms(fit_average_firm(curves, normal).parameters, survival), []),
        )
    yield "five years only", whole, with_held_parameters(five_year_only(survival))
    for name, quotes in (("one day, four tenors", survival), ("one day, five years only", five_year_only(survival))):
        yield name, yearly, tuple(np.concatenate([with_held_parameters(day[None]) for day in quotes[yearly]], axis=1))


def judged(seed: int) -> Iterator[dict]:
    economy = simulate(random_market(seed), seed)
    for method, days, (value, low, high) in estimates(bootstrapped(economy)):
        truth = economy.cat[days]
        by_point = {
            "bias": value.mean(axis=0) / truth.mean(axis=0) - 1,
            "coverage": ((low <= truth) & (truth <= high)).mean(axis=0),
            "width": (high - low).mean(axis=0) / value.mean(axis=0),
        }
        for horizon, threshold in np.ndindex(truth.shape[1:]):
            point = {"years": TENORS[horizon], "percent": PERCENTS[threshold]}
            figures = {name: table[horizon, threshold] for name, table in by_point.items()}
            yield {"method": method, "seed": seed, **point, **figures}


def summary(rows: pd.DataFrame) -> pd.Series:
    """In percent. The least coverage is the worst economy's."""
    biases = {"mean bias": rows.bias.mean(), "mean size": rows.bias.abs().mean()}
    extremes = {"least bias": rows.bias.min(), "greatest bias": rows.bias.max()}
    coverage = {"coverage": rows.coverage.mean(), "least coverage": rows.groupby("seed").coverage.mean().min()}
    return 100 * pd.Series(biases | extremes | coverage | {"width": rows.width.median()})


def main(count: int) -> None:
    rows = pd.DataFrame([row for seed in range(count) for row in judged(seed)])
    parts = {
        f"CAT {percent} at {years} years": f"years == {years} and percent == {percent}" for years, percent in SHOWN
    }
    for title, condition in (parts | {"All sixteen points": "years > 0"}).items():
        table = rows.query(condition).groupby("method", sort=False).apply(summary)
        print(f"\n{title}, on {count} simulated economies, in percent\n{table.round(1).to_string()}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else ECONOMIES)
