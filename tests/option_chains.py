"""Simulated option chains with known tails, and the same chains written as each vendor does."""

from datetime import date

import numpy as np
import pandas as pd

from tailhouse.demo.options import put_values
from tailhouse.numerics.nyse_calendar import trading_days

ALPHA, PHI, SPOT = 15.0, 20.0, 2000.0
SPREAD = (("bid", 0.98), ("ask", 1.02))

# The deep puts of the tail index white paper's Figure 1, and the next two strikes up.
FIGURE_1 = {
    **{1525: 0.075, 1550: 0.075, 1560: 0.075, 1570: 0.075, 1575: 0.075, 1590: 0.1, 1595: 0.225, 1600: 0.1},
    **{1610: 0.125, 1620: 0.1, 1625: 0.125, 1630: 0.1, 1635: 0.1, 1640: 0.1, 1645: 0.125, 1650: 0.15},
    **{1655: 0.125, 1660: 0.15, 1665: 0.225, 1670: 0.275, 1675: 0.175, 1680: 0.175, 1685: 0.275, 1690: 0.175},
    **{1695: 0.175, 1700: 0.25, 1705: 0.225, 1710: 0.3, 1715: 0.45, 1720: 0.35, 1725: 0.35, 1730: 0.43},
    **{1735: 0.45, 1740: 0.6, 1745: 0.68, 1750: 0.75, 1755: 0.6, 1760: 0.88, 1765: 0.9, 1770: 1.2},
}
FIGURE_1_KEPT = [1760, 1755, 1735, 1730, 1725, 1710, 1705, 1695, 1660, 1655, 1640, 1575]
FIGURE_1_FORWARD = 1867.66
# The figure puts the strike 1525 at an adjusted moneyness of -8.75.
FIGURE_1_VOLATILITY = np.log(FIGURE_1_FORWARD / 1525) / 8.75 / np.sqrt(8 / 252)


def years_between(day, expiry):
    first, last = np.searchsorted(trading_days(), np.array([day, expiry], "datetime64[D]"))
    return (last - first) / 252


def chain(day, expiries, alpha=ALPHA, rate=0.0, strikes=range(1200, 2700, 20)):
    """Calls beside puts, with a spot of 2000. Bids and asks are 2% off the model's price."""
    rows = pd.DataFrame(
        {
            "date": date.fromisoformat(day),
            "expiry": date.fromisoformat(expiry),
            "strike": strike,
            "years": years_between(day, expiry),
            "discount": np.exp(-rate * (date.fromisoformat(expiry) - date.fromisoformat(day)).days / 365),
        }
        for expiry in expiries
        for strike in strikes
    )
    model = rows.assign(moneyness=rows.strike * rows.discount / SPOT, volatility=0.1, alpha=alpha, phi=PHI)
    puts = SPOT * put_values(model)
    return quoted(rows.assign(put=puts, call=puts + SPOT - rows.strike * rows.discount))


def quoted(rows):
    sides = {f"{side}_{name}": (rows[side] * ratio).round(8) for side in ("call", "put") for name, ratio in SPREAD}
    return rows.assign(**sides)


def symbol(root, row, side):
    return f"{root}{row.expiry:%y%m%d}{side[0].upper()}{round(1000 * row.strike):08}"


def _lines(header, rows, line):
    sides = ((row, side) for row in rows.itertuples() for side in ("call", "put"))
    lines = (line(row, side, getattr(row, f"{side}_bid"), getattr(row, f"{side}_ask")) for row, side in sides)
    return "\n".join([header, *lines, ""])


def as_optionmetrics(rows, root, secid):
    return _lines(
        "secid,date,symbol,exdate,cp_flag,strike_price,best_bid,best_offer",
        rows,
        lambda row, side, bid, ask: (
            f"{secid},{row.date:%Y%m%d},{root} {row.expiry:%y%m%d}{side[0].upper()}{1000 * row.strike},"
            f"{row.expiry:%Y%m%d},{side[0].upper()},{1000 * row.strike},{bid},{ask}"
        ),
    )


def as_ivydb(rows, secid):
    return _lines(
        "SecurityID\tDate\tStrike\tExpiration\tCallPut\tBestBid\tBestOffer",
        rows,
        lambda row, side, bid, ask: (
            f"{secid}\t{row.date}\t{1000 * row.strike}\t{row.expiry}\t{side[0].upper()}\t{bid}\t{ask}"
        ),
    )


def as_plain(rows, ticker, root=None):
    return _lines(
        "underlying,underlying_last,optionroot,type,expiration,quotedate,strike,bid,ask",
        rows,
        lambda row, side, bid, ask: (
            f"{ticker},{SPOT},{symbol(root or ticker, row, side)},{side},{row.expiry:%m/%d/%Y},{row.date:%m/%d/%Y},"
            f"{row.strike},{bid},{ask}"
        ),
    )


def as_datashop(rows, ticker):
    return _lines(
        "underlying_symbol,quote_date,root,expiration,strike,option_type,bid_1545,ask_1545,"
        "underlying_bid_1545,underlying_ask_1545,bid_eod,ask_eod",
        rows,
        lambda row, side, bid, ask: (
            f"{ticker},{row.date},{ticker},{row.expiry},{row.strike},{side[0].upper()},{bid},{ask},0,0,0,9999"
        ),
    )


def as_optionsdx(rows):
    header = "[QUOTE_DATE], [UNDERLYING_LAST], [EXPIRE_DATE], [C_BID], [C_ASK], [STRIKE], [P_BID], [P_ASK]\n"
    return header + "".join(
        f"{row.date}, {SPOT}, {row.expiry}, {row.call_bid}, {row.call_ask}, {row.strike}, "
        f"{row.put_bid}, {row.put_ask}\n"
        for row in rows.itertuples()
    )


def as_cboe(rows, root, stamp):
    preamble = f'\nA simulated index,Last: {SPOT},Change:  1.5\n"Date: {stamp}",Bid: 1,Ask: 2,Size: 1*1,Volume: 0\n'
    header = "Expiration Date,Calls,Net,Bid,Ask,Open Interest,Strike,Puts,Net,Bid,Ask,Open Interest\n"
    lines = (
        f"{row.expiry:%a %b %d %Y},{symbol(root, row, 'call')},0,{row.call_bid},{row.call_ask},7,{row.strike},"
        f"{symbol(root, row, 'put')},0,{row.put_bid},{row.put_ask},7\n"
        for row in rows.itertuples()
    )
    return preamble + header + "".join(lines)


def levy_puts(strikes, day_count, rate, is_american):
    """Puts on a fund at 2000 with 14% diffusion and any number of falls at the rate 14·exp(-14|x|).

    By backward induction in Fourier space, with exercise allowed at each close if American.
    """
    logs = 0.0005 * np.arange(-4096, 4096)
    frequencies = 2 * np.pi * np.fft.fftfreq(len(logs), 0.0005)

    def exponent(u):
        return -((0.14 * u) ** 2) / 2 + 14 / (14 + 1j * u) - 1

    one_day = np.exp((exponent(frequencies) + 1j * frequencies * (rate - exponent(-1j).real) - rate) / 252)
    value = payoff = np.maximum(1 - np.exp(logs), 0)
    for _ in range(day_count):
        value = np.fft.ifft(np.fft.fft(value) * one_day).real
        value = np.maximum(value, payoff) if is_american else value
    return strikes * np.interp(np.log(SPOT / strikes), logs, value)
