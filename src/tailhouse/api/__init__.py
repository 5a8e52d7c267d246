"""The public estimators. They take arrays and data frames, and refuse what would give a wrong number in silence."""

from tailhouse.api.credit import cat_probabilities as cat_probabilities
from tailhouse.api.credit import survival_probabilities as survival_probabilities
from tailhouse.api.equity import catfin as catfin
from tailhouse.api.equity import hellinger_tail_risk as hellinger_tail_risk
from tailhouse.api.evidence import fama_macbeth as fama_macbeth
from tailhouse.api.evidence import predictive_regression as predictive_regression
from tailhouse.api.evidence import sort_portfolios as sort_portfolios
from tailhouse.api.options import black_price as black_price
from tailhouse.api.options import fit_jump_tail as fit_jump_tail
from tailhouse.api.options import risk_neutral_moments as risk_neutral_moments
from tailhouse.api.options import state_price_density as state_price_density
from tailhouse.api.portfolio import backtest as backtest
from tailhouse.api.portfolio import portfolio_risk as portfolio_risk
from tailhouse.api.volatility import fit_volatility as fit_volatility
from tailhouse.api.volatility import risk_term_structure as risk_term_structure
from tailhouse.equity.cressie_read import risk_neutral_probabilities as risk_neutral_probabilities
from tailhouse.equity.kelly_jiang import kelly_jiang as kelly_jiang
from tailhouse.options.black import implied_volatility as implied_volatility
