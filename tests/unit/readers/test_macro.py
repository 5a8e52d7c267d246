import io
from datetime import date

import pandas as pd
import pytest

from tailhouse.errors import UserError

MACRO = "select dataset, series, date, value from raw_macro where rejection is null order by all"
MEASURES = "select name, date, value from raw_user_measures where rejection is null order by all"
JANUARY, FEBRUARY = date(2000, 1, 1), date(2000, 2, 1)
FRED_MD = "sasdate,X\nTransform:,5\n1/1/2000,100\n2/1/2000,110\n"


def saved(text, kind):
    """The table as a workbook or as Parquet, with every cell as text."""
    stream, table = io.BytesIO(), pd.read_csv(io.StringIO(text), dtype=str)
    getattr(table, f"to_{kind}")(stream, index=False)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        FRED_MD,
        FRED_MD + ",\n",
        FRED_MD.replace(",", ";").encode("utf-16"),
        saved(FRED_MD, "excel"),
        saved(FRED_MD, "parquet"),
    ],
    ids=["plain", "a last line of commas", "semicolons", "workbook", "parquet"],
)
def test_fred_md(read, content):
    raw = read({"macro/current.csv": content})
    assert raw.sql(MACRO).fetchall() == [("fred_md", "x", JANUARY, 100), ("fred_md", "x", FEBRUARY, 110)]
    assert raw.sql("select count(*) from raw_macro").fetchall() == [(2,)]


@pytest.mark.parametrize(
    ("path", "text", "rows"),
    [
        (
            "macro/gw.csv",
            'yyyymm,Index,D12\n200001,"1,394.46",NaN\n',
            [("goyal_welch", "d12", JANUARY, None), ("goyal_welch", "index", JANUARY, 1394.46)],
        ),
        ("macro/var.csv", "YEAR,MONTH,VOLATBL\n2000,2,19.5\n", [("bloom", "volatbl", FEBRUARY, 19.5)]),
        (
            "macro/epu.csv",
            "Year,Month,News_Based_Policy_Uncert_Index\n2000,1,90\nSource: the authors,,\n",
            [("epu_news", "news_based_policy_uncert_index", JANUARY, 90)],
        ),
        ("macro/ads.csv", ",ADS_Index\n2000:02:01,-0.5\n", [("ads", "ads_index", FEBRUARY, -0.5)]),
        ("macro/RealUncertainty.csv", "Date,h=1\n2/1/2000,0.7\n", [("real_uncertainty", "h=1", FEBRUARY, 0.7)]),
        (
            "rates/fb.csv",
            "KYTREASNOX,MCALDT,TMNOMPRC,TMNOMPRC_FLG,TMYTM\n2000048,20000201,88.1,D,6.3\n",
            [("fama_bliss", "2000048", FEBRUARY, 88.1)],
        ),
        (
            "rates/old.csv",
            "qdate,price1,price2,price3,price4,price5\n20000101,94,88,82,76,70\n",
            [("fama_bliss", str(years), JANUARY, 100 - 6 * years) for years in range(1, 6)],
        ),
    ],
)
def test_layouts(read, path, text, rows):
    raw = read({path: text})
    assert raw.sql(MACRO).fetchall() == rows
    assert raw.sql("select count(rejection) from raw_macro").fetchall() == [(0,)]


def test_real_samples(read, reference):
    raw = read(
        {
            f"macro/{name}": reference / "samples" / name
            for name in ("fred_md_2019.csv", "PredictorData2022.xlsx", "KCFSI.csv", "VIXCLS.csv")
        }
    )
    spans = "select {}, min(date), max(date), count(distinct date), count(rejection) from {} group by 1 order by 1"
    assert raw.sql(spans.format("dataset", "raw_macro")).fetchall() == [
        ("fred_md", date(1959, 1, 1), date(2019, 9, 1), 729, 0),
        ("goyal_welch", date(1871, 1, 1), date(2022, 12, 1), 1824, 0),
    ]
    assert raw.sql(spans.format("series_id", "raw_series")).fetchall() == [
        ("KCFSI", date(1990, 2, 1), date(2018, 2, 1), 337, 0),
        ("VIXCLS", date(1990, 1, 2), date(2020, 2, 13), 7858, 0),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "date,Fear\n2000-02-01,0.5\n",
        "My notes\n\nFear,Month\n50%,2000-02\n",
        ",date,Fear\n0,2000-02-01,0.5\n",
        ",Fear\n2000-02-01,0.5\n",
        "Datum;Fear\n200002;0,5\n",
        "Year,Month,Fear\n2000,2,0.5\n",
        "date,yyyymm,quarter,Fear\n2000-02-01,200002,1,0.5\n",
        "measure_id,month,value,status\nFear,2000-02-01,0.5,ok\n",
    ],
)
def test_a_users_measure(read, text):
    assert read({"measures/mine.csv": text}).sql(MEASURES).fetchall() == [("Fear", FEBRUARY, 0.5)]


@pytest.mark.parametrize(
    ("path", "text", "message"),
    [
        ("measures/a.csv", "date,x,X\n2000-01-01,1,2\n", "two columns named 'x'"),
        ("measures/a.csv", "date,x,kind\n2000-01-01,1,a\n2000-01-01,2,b\n", "column 'kind' does not hold numbers"),
        ("measures/a.csv", "date,,x\n2000-01-01,1,2\n", "column number 2 has values but no name"),
        ("measures/a.csv", "2000-01-01,1\n2000-02-01,2\n", "no table of a known layout"),
        ("measures/a.csv", "yyyyq,x\n19901,1\n19902,2\n", "19901 could be a quarter"),
        ("measures/a.csv", "x,y\n1,2\n3,4\n", "no table of a known layout"),
        ("macro/a.csv", "Date,h=1\n2000-01-01,1\n", "Put `macro` or `financial` in its name"),
        ("macro/a.csv", "sasdate,X\nfactors,1\ntransform,5\n3/1/2000,1\n", "quarterly FRED-QD"),
        ("macro/a.csv", "yyyyq,Index,D12\n20001,1,2\n", "no table of a known layout"),
        ("rates/a.csv", "bond,price\nA,1\n", "no table of a known layout"),
    ],
)
def test_a_bad_file_is_named(read, path, text, message):
    with pytest.raises(UserError, match=f"(?s){path}.*{message}"):
        read({path: text})


def test_early_day_numbers_are_dates_only_beside_later_ones(read):
    files = {"a": "date,a\n19901,1\n36557,2\n", "b": "date,b\n19909,3\n199010,4\n199011,5\n"}
    raw = read({f"measures/{name}.csv": text for name, text in files.items()})
    years = raw.sql("select year(date), rejected_text from raw_user_measures order by value").fetchall()
    assert years == [(1954, None), (2000, None), (None, "19909"), (1990, None), (1990, None)]
