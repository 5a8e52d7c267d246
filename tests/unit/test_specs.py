from pathlib import Path

import duckdb
import pytest
import yaml

from tailhouse.build.specs import typed_seed
from tailhouse.errors import UserError

SEEDS = Path(__file__).parents[2] / "seeds"
COLUMNS = {
    "id": {"data_type": "varchar"},
    "days": {"data_type": "integer"},
    "level": {"data_type": "double", "meta": {"optional": True}},
}
META = {"key": ["id"], "rules": {"days must be positive": "days > 0"}}


def load(tmp_path, text):
    (tmp_path / "seed.csv").write_text(text)
    return duckdb.sql(typed_seed(tmp_path / "seed.csv", COLUMNS, META)).fetchall()


def test_rows_are_typed_and_text_stays_text(tmp_path):
    assert load(tmp_path, "id;days;level\no'b);3;\n\nc;4;0.5\n") == [("o'b)", 3, None), ("c", 4, 0.5)]
    assert load(tmp_path, "id,days,level\n") == []


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("b,,1", "days needs a value"),
        ("b,2.5,1", "days must be of type integer"),
        ("b,2,nan", "level must be of type double"),
        ("b,-2,1", "days must be positive"),
        ("a,2,1", "an earlier row has the same id"),
        ("b,2,1,9", "more cells"),
    ],
)
def test_a_bad_row_is_named(tmp_path, row, message):
    with pytest.raises(UserError, match=rf"line 3 \({row[0]}\).*{message}"):
        load(tmp_path, f"id,days,level\na,1,1\n{row}\n")


@pytest.mark.parametrize(
    ("seed", "row", "message"),
    [
        ("regression_specs", "t,My_Fear,vix,1,,,full,false,false,", "ids in lower case"),
        ("regression_specs", "t,measure:my_fear,vix,1,,,full,false,false,", "without a prefix"),
        ("regression_specs", "t,all mine,vix,1,,,full,false,false,", "measures is all"),
        ("regression_specs", "t,all,vix,1,measure:CATFIN,,full,false,false,", "controls are in lower case"),
        ("var_specs", "v,Hellinger,measure vix,measure,1,1,,", "ids in lower case"),
        ("var_specs", "v,all,measure measure:CATFIN,measure,1,1,,", "variables are in lower case"),
        ("hellinger_specs", "h,H,6_portfolios_2x3_daily,0,5,30,0.1,objective,var,,false", "without _daily"),
        ("indicator_specs", "u,1,U,level,share,false,FRED,UNRATE,,FRED", "dataset is in lower case"),
        ("indicator_specs", "g,1,G,return,return,true,prices,GLD,return,Yahoo", "log_change"),
        ("sort_specs", "measure:x,v,predictive,level,,log,60,36,5,all,equal,,1,,", "without a prefix"),
    ],
)
def test_a_row_that_would_match_nothing_or_mislead_is_refused(tmp_path, seed, row, message):
    texts = (text for file in SEEDS.glob("*.yml") if seed in (text := file.read_text()))
    declared = (one for text in texts for one in yaml.safe_load(text)["seeds"])
    [definition] = [one for one in declared if one["name"] == seed]
    header = (SEEDS / f"{seed}.csv").read_text().partition("\n")[0]
    (tmp_path / "seed.csv").write_text(f"{header}\n{row}\n")
    columns = {column["name"]: column for column in definition["columns"]}
    with pytest.raises(UserError, match=message):
        typed_seed(tmp_path / "seed.csv", columns, definition["config"]["meta"])
