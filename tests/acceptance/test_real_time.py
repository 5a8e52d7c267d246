"""The demo with every input cut at a date, and then brought up to date. This covers all subjects."""

import csv
import shutil
from datetime import date
from functools import cache

import numpy as np
import pandas as pd
import pytest

from servers import dask_cluster
from tailhouse.demo import demo_folder
from tailhouse.readers.discovery import data_files
from tailhouse.readers.files.containers import open_sheets
from tailhouse.readers.files.dates import parse_date
from tailhouse.readers.layout import Kind
from tailhouse.readers.registry import recognise

# In mid-week and mid-month, and early enough to be a quick build that still has every family.
CUT = date(2005, 6, 15)


def cut_text(file, path):
    """The file without rows dated after the cut, or None if that leaves none. Its reader says where the date is."""
    with open_sheets(file, path) as sheets:
        [(sheet, layout)] = recognise(path.partition("/")[0], sheets)
        block = next(iter(layout.read(sheet)))
    dated = [name for name in block.positions if layout.table.columns[name] is Kind.DATE]
    if not dated:
        return file.read_text()
    places = np.atleast_1d(block.positions[min(dated, key=["date", *layout.table.columns].index)]).tolist()
    lines = file.read_text().splitlines(keepends=True)
    parse = cache(parse_date)
    rows = csv.reader(lines, delimiter=sheet.delimiter)
    dates = [parse("-".join(row[place] for place in places if place < len(row))) for row in rows]
    assert any(dates), f"no date was found in {path}"
    # A row dated by its month is known only once that month is over.
    end = CUT.replace(day=1).toordinal() - 1 if all(day.day == 1 for day in dates if day) else CUT.toordinal()
    if all(day.toordinal() > end for day in dates if day):
        return None
    return "".join(line for line, day in zip(lines, dates, strict=True) if not day or day.toordinal() <= end)


def values(warehouse, last_day, last_month):
    query = """select measure_id, 'daily' as frequency, date, value, status from measures_daily where date <= ?
        union all select measure_id, 'monthly', month, value, status from measures_monthly where month <= ?"""
    return warehouse.frame(query, last_day, last_month)


def digest(warehouse, table):
    return warehouse.rows(f"select count(*), sum(hash(hash(*columns(*)))) from {table}")


@pytest.fixture(scope="module")
def cut(build):
    return build({path: cut_text(demo_folder() / path, path) for path in data_files(demo_folder())})


def test_real_time_measures_are_unchanged_by_a_cut(demo, cut):
    both = values(demo, CUT, date(2005, 5, 1)).merge(
        values(cut, date.max, date.max), how="outer", on=["measure_id", "frequency", "date"], suffixes=("", "_cut")
    )
    is_same = np.isclose(both.value, both.value_cut, rtol=1e-9, atol=0, equal_nan=True) & (
        both.status == both.status_cut
    )
    changed = set(both.measure_id[~is_same])
    families = dict(demo.rows("select measure_id, family from measures where is_real_time"))

    assert sorted(changed & families.keys()) == []
    compared = {families[name] for name in both.dropna().measure_id.unique() if name in families}
    assert compared == {"equity", "options", "volatility", "credit", "user"}
    # CAT's parameters come from the whole sample, and the comparison must be able to see that.
    assert "cat_15_10y" in changed


def test_a_new_measure_is_estimated_alone_and_ends_as_if_all_had_been(cut, tmp_path):
    models = [name for (name,) in cut.rows("select distinct model from meta.key_digests")]
    updated = cut.with_planted("select 1", tmp_path)
    updated.data = shutil.copytree(cut.data, tmp_path / "data")
    months = pd.date_range("1999-06-30", "2005-04-30", freq="ME", name="date")
    noise = pd.Series(np.random.default_rng(0).normal(size=len(months)), months, name="my_noise")
    updated.write({"measures/noise.csv": noise.to_csv()})
    updated.run(" ".join(["raw_files", *(f"raw_user_measures+,+{model}" for model in models)]))
    assert {"est_regressions", "est_stock_betas"} <= set(models)
    assert {updated.outcomes[model] for model in models} == {"UPDATED"}
    digests = [digest(updated, f"estimates.{model}") for model in models]
    assert not any(new == digest(cut, f"estimates.{model}") for new, model in zip(digests, models, strict=True))

    updated.run(" ".join(models), extra=["--full-refresh"])
    assert "UPDATED" not in updated.outcomes.values()
    assert [digest(updated, f"estimates.{model}") for model in models] == digests


@pytest.mark.slow
def test_an_update_on_a_cluster_ends_as_a_build_from_nothing_on_threads(demo, cut, tmp_path, monkeypatch):
    updated = cut.with_planted("update raw.raw_files set is_demo = true", tmp_path)
    updated.data = None
    with dask_cluster(2) as cluster:
        monkeypatch.setenv("TAILHOUSE_DASK", cluster.scheduler_address)
        updated.run()
    partial = {model for model, outcome in updated.outcomes.items() if outcome == "UPDATED"}
    # The sorts are rebuilt whole here, because VIX arrives and adds one. test_sorts.py updates them by month.
    assert {"int_crsp_rows", "est_asset_risk", "est_implied_volatilities", "est_var_forecasts"} <= partial
    assert {"est_hellinger_portfolios", "int_conditional_volatility_daily", "int_tail_pooled_fits"} <= partial

    marts = demo.rows("select table_name from information_schema.tables where table_schema = 'main'")
    assert [mart for (mart,) in marts if digest(updated, mart) != digest(demo, mart)] == []
