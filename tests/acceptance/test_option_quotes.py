"""Which underlying, slice and rate each quote gets."""

import pytest
from option_chains import as_plain, chain

from harness import BuildError

DATASHOP = "underlying_symbol,quote_date,root,expiration,strike,option_type,bid_eod,ask_eod\n"
PLAIN = "quotedate,expiration,type,strike,bid,ask,{}\n"
OPTIONMETRICS = "secid,date,exdate,cp_flag,strike_price,best_bid,best_offer,optionid\n"


@pytest.fixture(scope="module")
def quotes(build):
    roots = [("SPX", 900), ("SXB", 800), ("SPZ", 700), ("BSZ", 700)]
    files = {
        "options/roots.csv": DATASHOP
        + "".join(f"^SPX,2009-03-02,{root},2009-03-21,{strike},P,1,2\n" for root, strike in roots)
        + "^SPX,2009-03-02,QSE,2009-03-31,700,P,1,2\n",
        "options/named.csv": PLAIN.format("underlying")
        + "".join(f"2024-03-05,2024-03-15,put,4000,{bid},9,{name}\n" for bid, name in enumerate(["SPX", "SPXW"]))
        + "2024-03-05,2024-03-20,put,15,1,2,VIX\n",
        "options/securd.csv": "secid,ticker\n1,ZZ\n2,ZZ\n3,ZZ\n4,SPY\n",
        "options/reused.csv": OPTIONMETRICS
        + "1,20100104,20100115,P,1000,1,2,1\n2,20100104,20100115,P,2000,1,2,2\n2,20100105,20100115,P,2000,1,2,2\n"
        + "4,20100104,20100115,P,4000,1,2,3\n",
    }
    return build(files, "+int_option_quotes")


def test_a_chain_that_spans_several_roots_is_one_slice_without_its_binaries(quotes):
    query = """select day(expiry), settlement, strike, listing, is_standard from intermediate.int_option_quotes
        where year(date) = 2009 order by all"""
    assert quotes.rows(query) == [
        (20, "AM", 700, 1, True),
        (20, "AM", 700, 2, False),
        (20, "AM", 800, 1, True),
        (20, "AM", 900, 1, True),
        (31, "PM", 700, 1, True),
    ]


def test_an_underlyings_name_can_give_the_settlement(quotes):
    query = (
        "select underlying, settlement, bid from intermediate.int_option_quotes where year(date) = 2024 order by all"
    )
    assert quotes.rows(query) == [("SPX", "AM", 0), ("SPX", "PM", 1), ("VIX", "AM", 1)]


def test_securities_that_share_a_ticker_stay_apart(quotes):
    query = (
        "select distinct strike, underlying from intermediate.int_option_quotes where year(date) = 2010 order by all"
    )
    assert quotes.rows(query) == [(1, "ZZ_1"), (2, "ZZ"), (4, "SPY")]


def without_spot(strike_scale):
    rows = chain("2024-03-05", ["2024-03-22"])
    return as_plain(rows.assign(strike=rows.strike * strike_scale), "ZZ").replace("underlying_last", "unused")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (without_spot(1000), "has strikes on another scale"),
        (without_spot(100), "has strikes on another scale"),
        (
            OPTIONMETRICS + "108105,20190304,20190315,P,2500000,1,2,1\n108105,20190304,20190315,P,2500000,3,4,2\n",
            "has two SPX contracts .* symbol or am_settlement",
        ),
        (PLAIN.format("contract") + "2024-03-05,2024-03-15,put,400,1,2,SPY Mar15 400 P\n", "has a quote without an"),
    ],
    ids=["thousandths", "cents", "no_settlement", "no_underlying"],
)
def test_quotes_that_would_be_misread_stop_the_build(build, text, message):
    with pytest.raises(BuildError, match=f"options/a.csv {message}"):
        build({"options/a.csv": text}, "+int_option_forwards")


def test_two_spellings_of_a_ticker_do_not_share_a_measure(build):
    rows = chain("2024-03-05", ["2024-03-22", "2024-04-19"])
    files = {f"options/{name}.csv": as_plain(rows, ticker) for name, ticker in (("a", "BRK.B"), ("b", "BRK-B"))}
    with pytest.raises(BuildError, match=r"BRK-B and BRK\.B would share"):
        build(files, "+int_options_measures")
