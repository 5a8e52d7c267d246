import duckdb
import pytest

from harness import write_files
from tailhouse.build.specs import Seed, built_in_seeds, seed_rows
from tailhouse.errors import UserError

COLUMNS = {
    "id": {"data_type": "varchar"},
    "days": {"data_type": "integer"},
    "level": {"data_type": "double", "meta": {"optional": True}},
}
META = {"key": ["id"], "rules": {"days must be positive": "days > 0"}}


def load(tmp_path, built_in, own=None):
    write_files(tmp_path, {"package/seed.csv": built_in, "project/seeds/seed.csv": own})
    seed = Seed("seed", "specs", "seed", str(tmp_path / "package"), "seed.csv", COLUMNS, META)
    return duckdb.sql(seed_rows(seed, tmp_path / "project")).fetchall()


def test_a_users_rows_add_to_replace_and_remove_the_built_in_ones(tmp_path):
    built_in = "id,days,level\na,1,\nb,2,\nc,3,\n"
    own = "id,days,is_removed\nd,4,\nb,20,\nc,,true\n"
    assert load(tmp_path, built_in, own) == [("a", 1, None), ("d", 4, None), ("b", 20, None)]
    assert len(load(tmp_path, built_in, "id,days,level\n")) == 3
    with pytest.raises(UserError, match=r"seeds/seed\.csv.*column 'day' is unknown"):
        load(tmp_path, built_in, "id,day\nd,4\n")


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
        ("hellinger_specs", "h,H,stocks,0,5,30,0.1,objective,var,,false,both,21", "takes averaged_days 1"),
        ("tail_specs", "mine,Mine,*", "needs a . exactly when"),
        ("tail_specs", "mine,Mine,SPX,left,,,,,Friday", "weekdays takes mon"),
        ("tail_specs", "mine,Mine,SPX,left,,,,,,63", "tenor_days must lie between"),
        ("tail_specs", "ltv_*,Mine,*,right", "must be left"),
        ("hellinger_specs", "h,H,6_portfolios_2x3_daily,0,5,30,0.1,objective,var,,false", "without _daily"),
        ("indicator_specs", "u,1,U,level,share,false,FRED,UNRATE,,FRED", "dataset is in lower case"),
        ("indicator_specs", "g,1,G,return,return,true,prices,GLD,return,Yahoo", "log_change"),
        ("sort_specs", "measure:x,v,predictive,level,,log,60,36,5,all,equal,,1,,", "without a prefix"),
    ],
)
def test_a_row_that_would_match_nothing_or_mislead_is_refused(tmp_path, seed, row, message):
    definition = built_in_seeds()[seed]
    write_files(tmp_path, {f"seeds/{seed}.csv": f"{','.join(definition.columns)}\n{row}\n"})
    with pytest.raises(UserError, match=message):
        seed_rows(definition, tmp_path)
