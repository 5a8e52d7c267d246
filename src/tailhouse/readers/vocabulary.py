"""The roles that a column can have, and the names under which files give each. All layouts share them.

Names are matched without regard to case, accents, punctuation, spaces or footnote marks, so `adj close` also stands for
`Adj. Close*` and `adjClose`. The preferred name comes first. `files.yml` gives a column one of these roles by hand.
A name that is also a common ticker, such as NAV, must stay out, or it would hide the other assets of a wide table.
"""

from collections.abc import Mapping

ADJUSTED_CLOSE = ("adj close", "adjusted close", "adjusted", "adj price", "adjusted price")
# Bloomberg's and Refinitiv's fields, which stand under a row that names the securities.
TERMINAL_CLOSE = (
    *("px_last", "last price", "trdprc_1", "price close", "tr.priceclose", "px_mid", "mid price"),
    *("tot_return_index_gross_dvds", "tot_return_index_net_dvds"),
)
FOREIGN_CLOSE = (
    *("zamkniecie", "schlusskurs", "schluss", "zuletzt", "cloture", "dernier", "cierre", "ultimo", "chiusura"),
    *("fechamento", "slotkoers", "stängningskurs", "终值", "終値", "收盘", "收盘价", "收盤價", "종가"),
)

ROLES: Mapping[str, tuple[str, ...]] = {
    "date": ("date", "observation_date", "trade_date", "quote_date", "as_of_date", "dates", "datum", "fecha"),
    "ticker": ("ticker", "symbol", "asset", "stock_id", "asset_id", "ticker symbol", "ric", "instrument", "security"),
    "close": (
        *ADJUSTED_CLOSE,
        *("close", "close/last", "price", "last", "value", "close price", "closing price"),
        *TERMINAL_CLOSE,
        *FOREIGN_CLOSE,
    ),
    "return": ("ret", "return", "returns", "total_return"),
    "market_cap": ("market_cap", "market capitalization", "market capitalisation"),
    "liabilities": ("liabilities", "total_liabilities"),
    "total_assets": ("total_assets", "assets"),
    "book_equity": ("book_equity", "equity", "total_equity", "stockholders_equity", "shareholders_equity"),
    "filed": ("filed", "filing_date", "known_on"),
    "sic": ("sic", "siccd", "sic_code"),
    "sector": ("sector", "gics sector"),
    "exchange": ("exchange",),
    "start_date": ("start_date", "start", "from", "first_date"),
    "end_date": ("end_date", "end", "to", "thru", "last_date"),
    "underlying": ("underlying", "underlying_symbol", "underlying_ticker", "act_symbol"),
    "contract": ("optionroot", "option_symbol", "contract_symbol", "contract", "contract name", "option"),
    "expiry": ("expiration", "expiry", "expiration_date", "exdate", "expiry_date", "expire_date", "exp_date"),
    "option_type": ("type", "option_type", "call_put", "cp_flag", "right", "put_call", "contract_type", "c/p"),
    "strike": ("strike", "strike_price", "exercise_price"),
    "bid": ("bid", "bid_price", "px_bid"),
    "ask": ("ask", "offer", "ask_price", "offer_price", "px_ask"),
    "spot": ("underlying_last", "underlying_price", "spot", "spot_price"),
    "forward": ("forward", "forward_price"),
    "last_trade": ("last_trade_date", "last_trade_time", "last_trade"),
    "tenor": ("tenor", "term", "maturity"),
    "spread": ("spread", "par_spread", "cds_spread", "mid_spread"),
    "rate": ("rate",),
    "measure": ("measure_id", "measure"),
    "value": ("value",),
    "portfolio": ("portfolio", "portfolio_id", "portfolio name"),
    "weight": ("weight", "weights", "weighting", "allocation", "portfolio weight", "target weight"),
    "percent": ("weight_pct", "weight_percent", "percent", "% of account", "percent of account", "% of portfolio"),
    "market_value": ("market_value", "current value", "mkt val (market value)", "mkt value", "position value"),
    "shares": ("shares", "quantity", "qty", "qty (quantity)", "units", "position", "shares held"),
    "side": ("side", "long/short"),
    "remarks": ("remarks", "remark", "notes", "note", "comments", "comment", "source", "description", "footnote"),
}


def roles(*wanted: str, **renamed: str) -> dict[str, tuple[str, ...]]:
    """The names of some roles, for `by_header`. `ret="return"` gives a role to a raw column of another name."""
    return {role: ROLES[role] for role in wanted} | {column: ROLES[role] for column, role in renamed.items()}
