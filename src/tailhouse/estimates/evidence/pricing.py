"""Fama and MacBeth's prices of risk, and the joint tests on French's portfolios, as Arrow tables."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyRelation

from tailhouse.common.arrow import from_rows
from tailhouse.common.environment import thread_count
from tailhouse.equity.sorts import Series, SortSpec, Stocks, form_portfolios, hold_portfolios, regressor_of
from tailhouse.estimates.blocks import in_blocks, to_grid
from tailhouse.estimates.evidence.alphas import JOINT_TESTS, factors_of, joint_tests
from tailhouse.estimates.evidence.battery import COUNT, MONTH, NUMBER, TEXT, Row
from tailhouse.estimates.evidence.sorts import MonthlySeries
from tailhouse.estimates.history import History
from tailhouse.estimates.tasks import run_tasks
from tailhouse.evidence.prediction import two_sided
from tailhouse.evidence.pricing import monthly_prices, risk_prices
from tailhouse.numerics.arrays import Booleans, Dates, Floats

STOCKS = "stocks"
QUINTILES = 5
PRICES = pa.schema(
    dict.fromkeys(["pricing_id", "term", "status"], TEXT)
    | dict.fromkeys(["estimate", "t_statistic", "unadjusted_t_statistic", "p_value", "mean_asset_count"], NUMBER)
    | {"first_month": MONTH, "last_month": MONTH, "observation_count": COUNT}
)


class Panel(NamedTuple):
    """Total returns of consecutive months by assets. `is_wanted` leaves out the months that only lead in."""

    months: Dates
    returns: Floats
    is_wanted: Booleans


class Stretch(NamedTuple):
    """The second pass over some months."""

    months: Dates
    prices: Floats
    asset_counts: Floats
    factors: Floats


def estimate_prices(
    stocks: DuckDBPyRelation, days: pa.Table, portfolios: pa.Table, series: pa.Table, pricings: pa.Table
) -> pa.Table:
    """A row for each row of `int_pricings` whose assets are present, and each of its terms."""
    known, specs = MonthlySeries(series), pricings.to_pylist()
    stretches: dict[str, list[Stretch]] = {}
    for assets in sorted({spec["assets"] for spec in specs}):
        own = [spec for spec in specs if spec["assets"] == assets]
        panels = _stock_panels(stocks, days, own) if assets == STOCKS else _portfolio_panels(portfolios, assets)
        for panel in panels:
            tasks = [(spec, panel, known.of_sort(panel.months, spec)) for spec in own]
            # As many at a time as there are threads, since each holds the betas of a whole panel.
            for start in range(0, len(tasks), thread_count()):
                some = tasks[start : start + thread_count()]
                for (spec, _, _), stretch in zip(some, run_tasks(_second_pass, some, "pricing tasks"), strict=True):
                    stretches.setdefault(spec["pricing_id"], []).append(stretch)
    rows = (
        row for spec in specs if spec["pricing_id"] in stretches for row in _rows(spec, stretches[spec["pricing_id"]])
    )
    return from_rows(PRICES, rows)


def estimate_portfolio_tests(
    portfolios: pa.Table, series: pa.Table, pricings: pa.Table, factor_models: pa.Table
) -> pa.Table:
    """The joint tests on each set of French's portfolios, and on its quintiles by rolling beta to each measure."""
    known = MonthlySeries(series)
    rows: list[Row] = []
    for assets in sorted(pc.unique(portfolios["assets"]).to_pylist()):
        [(months, returns, _)] = _portfolio_panels(portfolios, assets)
        models, bills = factors_of(factor_models, known, months), known.on(months, ["risk_free"])
        rows += joint_tests(returns - bills, months, models, {"assets_id": assets})
        unknown, never = np.full(returns.shape, np.nan), np.zeros(returns.shape, bool)
        held = Stocks(returns, unknown, unknown, never, never)
        for pricing in pricings.filter(
            (pc.field("assets") == assets) & pc.field("window_months").is_valid()
        ).to_pylist():
            choices = {name: pricing[name] for name in ("regressor", "window_months", "min_months")}
            spec = SortSpec(**choices, portfolios=QUINTILES)
            earned = hold_portfolios(
                held, form_portfolios(held, known.of_sort(months, pricing), spec), spec
            ).total_return
            labels = {"assets_id": pricing["pricing_id"], "measure_id": pricing["measure_id"]}
            rows += joint_tests(earned[:, :QUINTILES] - bills, months, models, labels)
    return from_rows(JOINT_TESTS, rows)


def _stock_panels(stocks: DuckDBPyRelation, days: pa.Table, specs: list[Row]) -> Iterator[Panel]:
    # Two more months let a change in the measure be lagged.
    lead = max(spec["window_months"] for spec in specs) + 2
    for block in in_blocks(stocks.select("stock_id, month as date, total_return"), days, lead):
        months = np.arange(block.months[0] - lead, block.months[-1] + 1)
        returns = to_grid(block.rows, months.astype("datetime64[D]")).columns["total_return"]
        yield Panel(months, returns, np.isin(months, block.months))


def _portfolio_panels(portfolios: pa.Table, assets: str) -> Iterator[Panel]:
    history = History.from_table(portfolios.filter(pc.field("assets") == assets), "portfolio")
    if history.series:
        yield Panel(history.months, history.columns(history.series), np.ones(len(history.months), bool))


def _second_pass(task: tuple[Row, Panel, Series]) -> Stretch:
    spec, panel, series = task
    factors = np.column_stack([regressor_of(series.measure, SortSpec(regressor=spec["regressor"])), series.controls])
    known = np.flatnonzero(np.isfinite(factors.sum(axis=1) + series.risk_free))
    prices, counts = np.full((len(factors), factors.shape[1] + 1), np.nan), np.zeros(len(factors))
    if len(known) >= spec["min_months"]:
        span = slice(known[0], known[-1] + 1)
        excess = panel.returns[span] - series.risk_free[span, None]
        choices = spec["window_months"], spec["min_months"], spec["min_assets"]
        prices[span], counts[span] = monthly_prices(excess, factors[span], *choices)
    return Stretch._make(values[panel.is_wanted] for values in (panel.months, prices, counts, factors))


def _rows(spec: Row, stretches: list[Stretch]) -> Iterator[Row]:
    whole = Stretch._make(np.concatenate(parts) for parts in zip(*stretches, strict=True))
    result = risk_prices(whole.prices, whole.factors)
    row = spec | History(whole.months, {}).span(result.is_used) | {"status": result.status}
    if result.status != "ok":
        has_controls = np.isfinite(whole.factors[:, 1:]).any(axis=0).all()
        yield row | {"term": "measure", "status": result.status if has_controls else "no_control"}
        return
    terms = ["constant", "measure", *(name.replace(" ", ":") for name in spec["control_ids"])]
    for place, term in enumerate(terms):
        yield row | {
            "term": term,
            "estimate": result.estimates[place],
            "t_statistic": result.t_statistics[place],
            "unadjusted_t_statistic": result.unadjusted_t_statistics[place],
            "p_value": two_sided(result.t_statistics)[place],
            "mean_asset_count": whole.asset_counts[result.is_used].mean(),
        }
