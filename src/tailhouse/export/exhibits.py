"""How each table of results is laid out for a journal."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from operator import itemgetter
from typing import Any, NamedTuple

from tailhouse.export import captions
from tailhouse.export.captions import Names, Record, grouped
from tailhouse.export.typeset import STARS_NOTE, Estimate, Row, Table, escape, estimate_rows, heading, number, stars

COLUMNS_A_TABLE, ROWS_A_TABLE = 6, 36


class Exhibit(NamedTuple):
    label: str
    keys: tuple[str, ...]
    """The fields that tell one table from another."""
    order: Callable[[Record], Any]
    limits: dict[str, int]
    """How many values of a field fit on a page."""
    layout: Callable[[list[Record], Names], Table]


def _regressions(across: str, rows: list[Record], names: Names) -> Table:
    """Terms down the side, and horizons, measures or tests across."""
    first, fits, models = rows[0], grouped(rows, across), {row["model"] for row in rows}
    measure = "Measure" if across == "measure_id" else captions.measure_name(first, names)
    estimates = {(row["term"], row[across]): _slope(row) for row in rows}
    # A table that compares regressions has no room for twelve lags.
    shown = {row["term"] for row in rows if across == "horizon_months" or not row["term"].startswith("own_lag_")}
    coefficients = []
    for term in sorted(shown, key=lambda term: (term != "measure", term == "constant", captions.natural_order(term))):
        cells = [estimates.get((term, fit), Estimate()) for fit in fits]
        lines = [
            list(line)
            for line in estimate_rows(measure if term == "measure" else captions.series_name(term, names), cells)
        ]
        for place, (fit, own) in enumerate(fits.items(), start=1):
            if (term, fit) not in estimates and own[0]["status"] == "ok":
                lines[0][place] = ""
        coefficients += lines
    summary: list[Row] = [
        [label, *(number(fit[0][column], decimals) for fit in fits.values())]
        for label, column, decimals in (
            ("McFadden's $R^2$" if models == {"probit"} else "$R^2$", "r_squared", 3),
            ("Observations", "observation_count", 0),
            ("Newey--West lags", "hac_lags", 0),
        )
    ]
    target, ahead = captions.series_name(first["target_id"], names), captions.ahead(first)
    if across == "horizon_months":
        caption, spanner, titles = (
            f"{target}, predicted by {measure}",
            "Horizon in months",
            {fit: str(fit) for fit in fits},
        )
        source = f"{'Probit' if models == {'probit'} else 'Regression'} {first['regression_id']}{captions.span(rows)}."
    else:
        lag_counts = [sum(row["term"].startswith("own_lag_") for row in fit) for fit in fits.values()]
        summary = [["Lags of the target", *map(str, lag_counts)]] * any(lag_counts) + summary
        summary += [
            [label, *(captions.month(fit[0][end]) for fit in fits.values())]
            for label, end in (("From", "first_month"), ("To", "last_month"))
        ]
        summary += [["Model", *(captions.in_words(fit[0]["model"]).replace("Ols", "OLS") for fit in fits.values())]] * (
            "probit" in models
        )
        if across == "measure_id":
            caption, spanner, source = f"{target}, predicted {ahead} by each measure", "", f"Test {first['test_id']}."
            titles = {key: captions.measure_name(fit[0], names) for key, fit in fits.items()}
        else:
            caption, spanner = f"{target}, predicted {ahead} by {measure}", ""
            titles = {fit: f"({place})" for place, fit in enumerate(fits, start=1)}
            source = f"The tests are {', '.join(f'{title} {fit}' for fit, title in titles.items())}."
    lead = "Horizon " * (across == "horizon_months")
    notes = [
        source,
        f"{captions.error_kinds(rows)} are in parentheses.",
        *captions.timing_notes(rows),
        *captions.status_notes(rows, lead, lambda row: titles[row[across]]),
    ]
    return Table(caption, spanner, ["", *map(heading, titles.values())], [coefficients, summary], [*notes, STARS_NOTE])


def _sort(rows: list[Record], names: Names) -> Table:
    """Portfolios down the side, and factor models across."""
    sort_id, models = rows[0]["sort_id"], list(grouped(rows, "factor_model"))
    alphas = {(row["portfolio"], row["factor_model"]): _alpha(row) for row in rows}

    def block(portfolios: list[str]) -> list[Row]:
        across = ((name, [alphas.get((name, model), Estimate()) for model in models]) for name in portfolios)
        return [
            line for name, cells in across for line in estimate_rows(captions.portfolio_name(name), cells, decimals=2)
        ]

    portfolios = sorted({row["portfolio"] for row in rows}, key=captions.natural_order)
    blocks = [block([name for name in portfolios if name.isdecimal() == is_rank]) for is_rank in (True, False)]
    notes = [
        f"Sort {sort_id}{captions.span(rows)}.",
        *captions.sort_notes(rows, lambda row: captions.in_words(row["factor_model"])),
    ]
    header = ["Portfolio", *(escape(captions.model_heading(*pair)) for pair in pairwise(["", *models]))]
    caption = f"Portfolios sorted on exposure to {captions.sorted_on(sort_id, names)}"
    return Table(caption, "Alpha, in percent a month", header, [rows for rows in blocks if rows], notes)


def _sorts(rows: list[Record], names: Names) -> Table:
    """Factor models down the side, and sorts across."""
    sorts, models = (
        grouped(rows, "sort_id"),
        sorted(grouped(rows, "factor_model"), key=lambda name: (name != "mean", name)),
    )
    alphas = {(row["factor_model"], row["sort_id"]): _alpha(row) for row in rows}
    lines = [
        line
        for before, model in pairwise(["", *models])
        for line in estimate_rows(
            captions.model_heading(before, model), [alphas.get((model, key), Estimate()) for key in sorts], 2
        )
    ]
    variants = ["Sort", *(heading(captions.in_words(key.rpartition("__")[2])) for key in sorts)]
    header = ["Factors", *(heading(captions.sorted_on(key, names)) for key in sorts)]
    caption = f"Alphas of portfolio {captions.portfolio_name(rows[0]['portfolio'])}, in percent a month, by measure"
    return Table(caption, "", header, [lines, [variants]], captions.sort_notes(rows, itemgetter("sort_id")))


def _league(rows: list[Record], names: Names) -> Table:
    members = [row for row in rows if row["status"] == "ok"]
    lines = [
        [
            escape(captions.measure_name(row, names)),
            number(row["rank"], 0),
            number(row["effect"], 3) + stars(Estimate(row["effect"], row["t_statistic"], row["p_value"])),
            number(row["p_value"], 3),
            *(captions.percent(row[name]) for name in ("r_squared", "r_squared_gain", "out_of_sample_r_squared")),
        ]
        for row in rows
    ]
    header = ["Measure", "Rank", "Effect", "$p$", r"$R^2$, \%", r"Gain, \%", heading("Out of sample, %")]
    notes = [
        f"Test {rows[0]['test_id']}{captions.span(members)}, on at least {rows[0]['min_months']} common months.",
        "The effect is that of one standard deviation, and the gain is what the measure adds to the controls' R².",
        f"The p-values come from {captions.error_kinds(rows)}.",
        *captions.timing_notes(members),
        *captions.status_notes(rows, "", lambda row: captions.measure_name(row, names)),
        STARS_NOTE,
    ]
    caption = (
        f"{captions.series_name(rows[0]['target_id'], names)}, predicted {captions.ahead(rows[0])}: the measures ranked"
    )
    return Table(caption, "", header, [lines], notes)


def _correlations(rows: list[Record], names: Names) -> Table:
    down, across = (sorted(grouped(rows, key)) for key in ("series_id", "other_series_id"))
    found = {(row["series_id"], row["other_series_id"]): number(row["correlation"], 2) for row in rows}
    lines = [
        [
            escape(captions.series_name(one, names)),
            *("" if one == other else found.get((one, other), number(None, 2)) for other in across),
        ]
        for one in down
    ]
    counts = [row["observation_count"] for row in rows if row["status"] == "ok"] or [0]
    notes = [
        f"Sample {rows[0]['sample_id']}.",
        f"Each pair uses all the months that it shares: {min(counts):,} to {max(counts):,}.",
        *["A dash marks a pair with too few months or no variation."] * any(number(None, 2) in line for line in lines),
    ]
    return Table(
        "Correlations of monthly values",
        "",
        ["", *(heading(captions.series_name(one, names)) for one in across)],
        [lines],
        notes,
    )


def _backtests(columns: dict[str, str], rows: list[Record], _: Names) -> Table:
    """A line for each asset. `columns` names those that follow the counts."""
    lines = [
        [
            escape(", ".join(row[key] for key in ("asset_id", "model", "innovations") if key in row)),
            *(number(row[name], 0) for name in ("forecast_count", "breach_count")),
            captions.percent(row["breach_rate"]),
            *(escape(row[name]) if isinstance(row[name], str) else number(row[name], 3) for name in columns),
        ]
        for row in rows
    ]
    header = ["Asset", *map(heading, ["Forecasts", "Breaches", "Rate, %", *columns.values()])]
    notes = [
        "A breach is a loss beyond the value at risk. Coverage is Kupiec's test of their rate, and independence is",
        "Christoffersen's test that they do not cluster. A small p-value counts against the forecasts.",
        *captions.status_notes(rows, "", itemgetter("asset_id")),
    ]
    level, horizon = 100 * rows[0]["tail_probability"], captions.counted(rows[0]["horizon_days"], "day")
    caption = f"Backtests of the {level:g}% value at risk over {horizon}"
    return Table(caption, "", header, [lines], notes)


def _slope(row: Record) -> Estimate:
    """The t-statistic is the one behind the p-value."""
    column = "hodrick_t_statistic" if row.get("p_value_method") == "hodrick" else "t_statistic"
    return Estimate(row["estimate"], row[column], row.get("p_value"))


def _alpha(row: Record) -> Estimate:
    return Estimate(row["alpha"] and 100 * row["alpha"], row["t_statistic"])


def _by_column(
    label: str, keys: tuple[str, ...], across: str, layout: Callable[[list[Record], Names], Table]
) -> Exhibit:
    return Exhibit(label, keys, lambda row: (row[across] != "mean", row[across]), {across: COLUMNS_A_TABLE}, layout)


def _backtest(label: str, **columns: str) -> dict[str, Exhibit]:
    tests = {"coverage_p_value": "Coverage p-value", "independence_p_value": "Independence p-value"} | columns
    keys, limits = ("horizon_days", "tail_probability"), {"asset_id": ROWS_A_TABLE}
    return {"": Exhibit(label, keys, itemgetter("asset_id"), limits, partial(_backtests, tests))}


# Each table's layouts, by what they have a column for. The first is the default.
EXHIBITS = {
    "predictive_regressions": {
        name: _by_column("regression", keys, across, partial(_regressions, across))
        for name, keys, across in (
            ("horizon", ("regression_id",), "horizon_months"),
            ("measure", ("test_id", "horizon_months"), "measure_id"),
            ("model", ("measure_id", "target_id", "horizon_months"), "test_id"),
        )
    },
    "portfolio_alphas": {
        "model": _by_column("sort", ("sort_id",), "factor_model", _sort),
        "measure": _by_column("sorts", ("portfolio",), "sort_id", _sorts),
    },
    "league_table": {
        "": Exhibit(
            "league",
            ("test_id", "horizon_months", "min_months"),
            lambda row: (row["rank"] is None, row["rank"], row["measure_id"]),
            {"measure_id": ROWS_A_TABLE},
            _league,
        )
    },
    "correlations": {
        "": Exhibit(
            "correlations",
            ("sample_id",),
            itemgetter("other_series_id", "series_id"),
            {"other_series_id": 8, "series_id": ROWS_A_TABLE},
            _correlations,
        )
    },
    "risk_backtests": _backtest("backtests", shortfall_p_value="Shortfall p-value", traffic_light="Basel zone"),
    "var_backtests": _backtest("monthly backtests", conditional_coverage_p_value="Joint p-value"),
}
