"""Tailhouse: the open warehouse of market tail risk.

The names in `__all__` are the Python API, which docs/python.md describes. Submodules are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "backtest",
    "black_price",
    "cat_probabilities",
    "catfin",
    "fama_macbeth",
    "fit_jump_tail",
    "fit_volatility",
    "hellinger_tail_risk",
    "implied_volatility",
    "kelly_jiang",
    "portfolio_risk",
    "predictive_regression",
    "risk_neutral_moments",
    "risk_neutral_probabilities",
    "risk_term_structure",
    "sort_portfolios",
    "state_price_density",
    "survival_probabilities",
]

if TYPE_CHECKING:
    from tailhouse.api import (
        backtest,
        black_price,
        cat_probabilities,
        catfin,
        fama_macbeth,
        fit_jump_tail,
        fit_volatility,
        hellinger_tail_risk,
        implied_volatility,
        kelly_jiang,
        portfolio_risk,
        predictive_regression,
        risk_neutral_moments,
        risk_neutral_probabilities,
        risk_term_structure,
        sort_portfolios,
        state_price_density,
        survival_probabilities,
    )
else:
    # The estimators load numba, SciPy and pandas, which the command line's start must not wait for.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'tailhouse' has no attribute {name!r}")
        return getattr(import_module("tailhouse.api"), name)

    def __dir__() -> list[str]:
        return __all__
