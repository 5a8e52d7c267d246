"""Compile the estimators' loops, or load them from numba's cache, by running each on a few numbers.

A build compiles them one at a time as it meets them, and Python's lock holds up its other models meanwhile. So a second
process does this beside dbt. The loops come in the order in which the demo needs them.
"""

from importlib import import_module

import numpy as np

from tailhouse.credit.bootstrap import bootstrap_survival
from tailhouse.credit.contracts import standard_contracts
from tailhouse.credit.jump_diffusion import JumpDiffusion, approximate_log_density
from tailhouse.credit.poisson_binomial import default_counts
from tailhouse.equity.betas import rolling_betas
from tailhouse.equity.cressie_read import risk_neutral_probabilities
from tailhouse.equity.portfolios import assign_portfolios, portfolio_returns
from tailhouse.equity.shortfall import left_tail
from tailhouse.evidence.forecast import Contest, bootstrap_p_value, out_of_sample
from tailhouse.evidence.quantiles import quantile_test
from tailhouse.evidence.regression import newey_west_ols
from tailhouse.options.black import implied_volatility
from tailhouse.portfolio.rivals import RIVALS
from tailhouse.volatility.correlation import fit_correlation
from tailhouse.volatility.fitting import fit_volatility
from tailhouse.volatility.term_structure import risk_term_structure


def precompile() -> None:
    rng = np.random.default_rng(0)
    first, second = noise = rng.standard_normal((2, 300))
    bootstrap_survival(standard_contracts("2020-01-02", ["2025-03-20"], 0.01), [0.01])
    risk_term_structure(fit_volatility(first), [1], paths=1000)
    implied_volatility(0.1, 1.0, 1.0, 1.0, True)
    left_tail(first, risk_neutral_probabilities(noise.T).probabilities, 0.1)
    default_counts(np.ones((1, 2)), np.ones((2, 1)), np.ones((1, 1)), 1)
    fit_correlation(first, second)
    for rival in RIVALS.values():
        rival(first, np.array([0.1]), 1)
    approximate_log_density(JumpDiffusion(1, 1, 1, 1), first, second, 1)
    newey_west_ols(first, second, lags=1)
    contest = Contest(first, second, 1, 100, np.empty((len(first), 0)))
    bootstrap_p_value(contest, first, out_of_sample(contest), rng)
    quantile_test(contest, 0.1)
    rolling_betas(noise.T, first)
    portfolio_returns(noise, assign_portfolios(noise), 10)


if __name__ == "__main__":
    precompile()
    # Its first import compiles hundreds of modules to bytecode.
    import_module("great_expectations")
