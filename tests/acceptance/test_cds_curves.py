"""From CDS and rate files to chosen curves and discount curves."""

import pytest

from harness import BuildError

QUOTE = {"cds/a.csv": "date,ticker,5Y\n2010-01-04,ZZ,100\n"}
SWAPS = "date,tenor,rate\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SWAPS + "2024-03-05,3M,5.3\n", "the 3-month swap rate of 2024-03-05 comes to 530%"),
        ("date,1y\n2000-01-31,94\n", "the 12-month zero rate of 2000-01-31 comes to 94%.* yields in percent"),
        ("date,1y,10y\n2020-08-04,0.0014,0.0052\n", "its zero yields seem to be decimals"),
        ("date,1y\n2024-03-05,0.05\n", "its zero yields seem to be decimals"),
    ],
)
def test_rates_in_the_wrong_unit_stop_the_build(build, text, message):
    with pytest.raises(BuildError, match=f"rates/a.csv: {message}"):
        build({"rates/a.csv": text}, "+stg_rates__curves")


def test_yields_can_be_near_zero(build):
    files = {"rates/short.csv": "date,1y\n2020-08-04,0.14\n", "rates/yen_percent.csv": "date,10y\n2019-01-04,0.01\n"}
    rates = build(files, "+stg_rates__curves").frame("select rate from staging.stg_rates__curves order by date").rate
    assert rates.tolist() == pytest.approx([0.0001, 0.0014])


def test_swap_rates_that_no_curve_fits_are_named(build):
    files = QUOTE | {"rates/a.csv": SWAPS + "2010-01-04,10Y,0.01\n2010-01-04,15Y,0.2\n"}
    with pytest.raises(BuildError, match=r"rates/a.csv: .*180-month swap rate of 2010-01-04"):
        build(files, "+cds_discount_curves")


def test_the_default_recovery_yields_to_a_files(build):
    files = QUOTE | {"cds/b.csv": "date,ticker,tier,5Y,Recovery Rate\n2010-01-04,ZZ,SNRFOR,100,0.25\n"}
    assert build(files, "+cds_curves_daily").value("select recovery from cds_curves_daily") == 0.25


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"cds/a.csv": "date,ticker,ccy,5Y\n2010-01-04,ZZ,EUR,100\n"}, "SNRFOR in USD.* EUR.*cds_currency"),
        ({"cds/a.csv": "date,ticker,seniority,5Y\n2010-01-04,ZZ,Senior,100\n"}, "SNRFOR in USD.* SENIOR.*cds_tier"),
        ({"cds/a.csv": "date,ticker,tenor,spread\n2010-01-04,ZZ,60,100\n"}, "cds/a.csv.* 3, 5, 7 or 10 years"),
        (QUOTE | {"cds/pool.csv": "date,name\n2010-01-01,Zed Inc\n"}, "cds/pool.csv.*ZED INC.*ZZ"),
    ],
)
def test_leaving_out_every_quote_stops_the_build(build, files, message):
    with pytest.raises(BuildError, match=message):
        build(files, "+int_cds_sources")


@pytest.mark.parametrize(
    ("files", "is_simulated"),
    [
        ({"rates/simulated.csv": "date,10y\n2000-01-04,5\n"}, False),
        ({"rates/simulated.csv": "date,10y\n2010-01-04,5\n"}, True),
        ({"cds/simulated_pool.csv": "date,ticker\n2010-01-01,ZZ\n"}, True),
    ],
)
def test_simulated_rates_or_members_mark_the_measures(build, files, is_simulated):
    built = build(QUOTE | files, "+int_cds_sources")
    assert built.value("select bool_or(is_simulated) from intermediate.int_cds_sources") == is_simulated
