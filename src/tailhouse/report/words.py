"""The warehouse's codes in words. A code that is not listed loses its underscores."""

STATUSES = {
    "ok": "",
    "separated": "the fit failed, because the predictors separate the outcomes perfectly",
    "short_sample": "too few months",
    "too_short": "too short a history",
    "no_target": "no data for the target",
    "no_measure": "the measure has no values",
    "no_sic_codes": "the stocks have no industry codes",
    "no_market_caps": "the stocks have no market values",
    "not_converged": "the fit did not converge",
    "on_bound": "a parameter is on its bound",
    "published_parameters": "the parameters are the paper's, for lack of a history",
    "five_year_only": "only five-year spreads are quoted",
    "outside_model": "the model cannot price the quotes exactly",
    "monthly_data": "the data are monthly",
    "unknown_ticker": "a ticker has no prices",
    "stale_prices": "a holding's prices have stopped",
    "not_daily": "the prices are not daily",
    "unit_break": "the prices change their unit",
    "looks_like_returns": "the prices look like returns",
    "exact_fit": "it is the market itself",
    "falls_with_portfolio": "it falls with the portfolio",
    "constant": "the value never moves",
}
MODELS = {
    "tarch": "Falls raise volatility more (TARCH)",
    "garch": "Symmetric volatility (GARCH)",
    "egarch": "Asymmetric log volatility (EGARCH)",
    "aparch": "Asymmetric power of volatility (APARCH)",
    "ngarch": "Shifted response to news (NGARCH)",
    "asqgarch": "Asymmetric square root (ASQGARCH)",
    "sqngarch": "Shifted square root (SQNGARCH)",
    "asqgarch_m": "Square root with a risk premium (ASQGARCH-M)",
    "iid": "Constant volatility",
    "filtered_historical_simulation": "Filtered historical simulation",
    "historical_simulation": "Plain historical simulation",
    "riskmetrics": "RiskMetrics",
}
FACTORS = {
    "mean": "None",
    "capm": "The market",
    "ff3": "Fama and French's three",
    "ff5": "Fama and French's five",
}


def spaced(code: str) -> str:
    return code.replace("_", " ")


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def sentence(text: str) -> str:
    return text and capital(text).removesuffix(".") + "."


def reason(status: str | None) -> str:
    """What stands in the way of an estimate; nothing if all is well. A status may join several codes with commas."""
    codes = [code.strip() for code in (status or "ok").split(",")]
    return "; ".join(STATUSES.get(code, spaced(code)) for code in codes)


def model(code: str) -> str:
    return MODELS.get(code, capital(spaced(code)))


def factors(code: str) -> str:
    return ", ".join(FACTORS.get(word, word) for word in code.split("_"))


def asset(asset_id: str) -> str:
    return "S&P 500" if asset_id == "SPX" else asset_id
