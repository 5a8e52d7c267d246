from collections.abc import Iterator

import matplotlib.pyplot as plt
import pandas as pd
from duckdb import DuckDBPyConnection
from matplotlib.figure import Figure

from docs.charts import ACCENT, INK, SHADE

T_STATISTICS = {
    "Predicting the market's return": {
        "almeida_market_1962_2008": "1962-2008",
        "almeida_market_1963_2010": "1963-2010",
        "almeida_market": "1926-2014",
    },
    "Predicting the economy, to 2014": {
        "almeida_epu": "Policy uncertainty",
        "almeida_recession_given_state": "Recession",
        "almeida_cfnai": "Activity (CFNAI)",
    },
}
RESPONSES = {
    "bloom": ("The paper's VAR, with its 95% band", "-"),
    "bloom_unfiltered": ("Without the filter", "--"),
    "bloom_projections": ("Local projections", ":"),
}
BOUNDS = {"market": "Bound: the market", "size_and_value": "Bound: 25 portfolios"}

PAPERS = {"almeida": "Almeida et al.", "engle": "Engle", "seo": "Seo", "tail_index": "Tail index"}
ROLES = {"test": "Tests of a measure or model", "input": "Checks of data", "fitted": "Fitted figures"}
VERDICTS = {"matches": INK, "differs": ACCENT}


def draw(warehouse: DuckDBPyConnection) -> Iterator[tuple[str, Figure]]:
    yield "evidence_t_statistics", t_statistics(warehouse)
    yield "impulse_responses", impulse_responses(warehouse)
    yield "discrepancy_bounds", discrepancy_bounds(warehouse)
    yield "scorecard", scorecard(warehouse)


def t_statistics(warehouse: DuckDBPyConnection) -> Figure:
    results = warehouse.sql("from predictive_regressions where measure_id = 'hellinger' and term = 'measure'").df()
    figure, panels = plt.subplots(ncols=2, sharey=True)
    for axes, (title, tests) in zip(panels, T_STATISTICS.items(), strict=True):
        axes.axhspan(-1.96, 1.96, color=SHADE)
        for test_id, label in tests.items():
            rows = results[results.test_id == test_id].sort_values("horizon_months")
            axes.plot(rows.horizon_months, rows.t_statistic, marker="o", markersize=3, label=label)
        axes.set(title=title, xlabel="Months ahead", xticks=[1, 3, 6, 9, 12], ylim=(-3.3, 4.6))
        axes.legend(loc="upper right", fontsize=9)
    panels[0].set_ylabel("t-statistic of Hellinger tail risk")
    panels[0].text(1, -1.8, "Not significant at 5%", color="#666666", fontsize=9)
    return figure


def impulse_responses(warehouse: DuckDBPyConnection) -> Figure:
    results = warehouse.sql("""from impulse_responses where measure_id = 'hellinger' and shock_id = 'measure'
        order by horizon_months""").df()
    figure, panels = plt.subplots(ncols=2, sharey=True)
    for axes, name in zip(panels, ("employment", "production"), strict=True):
        rows = results[results.response_id == f"bloom_{name}"]
        paper = rows[rows.var_id == "bloom"]
        axes.fill_between(paper.horizon_months, 100 * paper.lower_bound, 100 * paper.upper_bound, color=SHADE)
        axes.axhline(0, color="#999999", linewidth=0.6)
        for var_id, (label, style) in RESPONSES.items():
            path = rows[rows.var_id == var_id]
            axes.plot(path.horizon_months, 100 * path.response, style, label=label)
        axes.set(title=f"Manufacturing {name}, 1962-2008", xlabel="Months after the shock", xticks=range(0, 37, 6))
        axes.margins(x=0)
    panels[0].set_ylabel("Percent")
    figure.legend(*panels[0].get_legend_handles_labels(), ncols=3, loc="outside lower center")
    return figure


def discrepancy_bounds(warehouse: DuckDBPyConnection) -> Figure:
    results = warehouse.sql("from discrepancy_bounds order by discount_factor_mean").df()
    figure, panels = plt.subplots(ncols=3, sharey=True)
    for axes, gamma in zip(panels, (0, -0.5, -1), strict=True):
        for bound_id, label in BOUNDS.items():
            rows = results[(results.gamma == gamma) & (results.bound_id == bound_id)]
            axes.plot(rows.discount_factor_mean, rows.bound, label=label)
        model = rows[rows.is_bill_price]
        axes.plot(model.discount_factor_mean, model.model_discrepancy, "ko", label="An illustrative disaster model")
        axes.set_title(f"γ = {gamma}".replace("-", "−"))
        axes.set(xlabel="Mean of the discount factor", xticks=[0.99, 0.997, 1.004])
    panels[0].set(ylabel="Monthly discrepancy", ylim=0)
    figure.legend(*panels[0].get_legend_handles_labels(), ncols=3, loc="outside lower center")
    return figure


def scorecard(warehouse: DuckDBPyConnection) -> Figure:
    results = warehouse.sql("select paper, role, verdict from replication_scorecard where verdict <> 'no data'").df()
    figure, panels = plt.subplots(ncols=len(ROLES), figsize=(9, 2.6), sharex=True, sharey=True)
    for axes, (role, title) in zip(panels, ROLES.items(), strict=True):
        rows = results[results.role == role]
        counts = pd.crosstab(rows.paper, rows.verdict).reindex(list(PAPERS), columns=list(VERDICTS), fill_value=0)
        starts = counts.cumsum(axis=1) - counts
        for verdict, color in VERDICTS.items():
            axes.barh(list(PAPERS.values()), counts[verdict], left=starts[verdict], color=color, label=verdict.title())
        axes.set(title=title, xlabel="Figures", yinverted=True)
    panels[-1].legend(loc="lower right")
    return figure
