"""Stocks sorted on their betas to a measure."""

from tailhouse.report import formats, significance, words
from tailhouse.report.content import (
    FEW_STOCKS,
    SURVIVORS,
    Cell,
    Chart,
    Line,
    Panel,
    Section,
    Series,
    Table,
    View,
    marks,
)
from tailhouse.report.measures import SPINE, Measure
from tailhouse.report.source import Row, Source, column, grouped

MARTS = "sorts portfolio_statistics portfolio_alphas sorted_portfolio_returns"
NEEDS = "several years of stocks to stocks/ and French's factors to french/"
SURVIVORSHIP = {
    True: "The stock files hold only stocks that survived to their end. Those that failed are missing, so these "
    "returns are biased and are no evidence of a premium.",
    None: "This warehouse does not record whether its stocks are only survivors. If they are, the returns are biased.",
    False: "",
}


def section(source: Source, measures: dict[str, Measure]) -> Section:
    sorts = grouped(source.rows(MARTS, "from sorts where month_count > 0 order by sort_id"), "measure_id")
    portfolios = _by_sort(source, "from portfolio_statistics order by try_cast(portfolio as integer) nulls last")
    alphas = _by_sort(
        source,
        """
        from portfolio_alphas
        where portfolio = 'high_minus_low'
        order by factor_model != 'mean', factor_model""",
    )
    returns = _by_sort(
        source,
        """
        select
            sort_id, last_day(month) as month,
            sum(total_return) over (partition by sort_id order by month) as running_sum
        from sorted_portfolio_returns as returns inner join sorts using (sort_id)
        where portfolio = 'high_minus_low' and total_return is not null
            and (returns.is_thin is not true or sorts.is_thin::boolean)
        order by month""",
    )
    views = [
        _view(measure, sort, portfolios[sort.sort_id], alphas.get(sort.sort_id, []), returns[sort.sort_id])
        for key, measure in measures.items()
        for sort in sorts.get(key, [])
    ]
    lead = (
        "Each month, stocks are ranked by their beta to a measure and held in portfolios. If tail risk is priced, "
        "stocks that do well when it rises are insurance, and earn less."
    )
    panel = Panel("sorts", "Portfolios by beta", views, ["Measure", "Sort"], source.remedy(f"{SPINE} {MARTS}", NEEDS))
    return Section("sorts", "Pricing", "Is tail risk priced?", lead, [panel, _prices(source, measures)])


def _prices(source: Source, measures: dict[str, Measure]) -> Panel:
    query = "from risk_prices where term = 'measure' and status = 'ok' order by is_survivors_only, test_id"
    tests = grouped(source.rows("risk_prices", query), "measure_id")
    views = [
        View([measure.name], table=Table(["Test", "Price", "t", "Months"], [_price(row) for row in tests[key]]))
        for key, measure in measures.items()
        if key in tests
    ]
    note = (
        "The price is the mean monthly return on a unit of beta to the measure, by Fama and MacBeth's two passes with "
        f"Shanken's errors. French's portfolios include the stocks that failed. {significance.KEY}"
    )
    return Panel("prices", "The price of beta to a measure", views, ["Measure"], note=note)


def _price(row: Row) -> Line:
    sample = f"{formats.month(row.first_month)} to {formats.month(row.last_month)}"
    name = Cell(
        words.capital(words.spaced(row.test_id)),
        detail=f"{row.mean_asset_count:,.0f} assets, {sample}",
        marks=marks(row.is_simulated, row.is_real_time) + (SURVIVORS,) * bool(row.is_survivors_only),
    )
    price = formats.significant(row.estimate)
    return [name, price, significance.t_cell(row.t_statistic), formats.fixed(row.observation_count, 0)]


def _by_sort(source: Source, query: str) -> dict[str, list[Row]]:
    return grouped(source.rows(MARTS, query), "sort_id")


def _view(measure: Measure, sort: Row, portfolios: list[Row], alphas: list[Row], returns: list[Row]) -> View:
    months = column(returns, "month")
    means = Series("Mean return", _names(portfolios), column(portfolios, "mean_return"), "bars", is_share=True)
    running = Series("Highest less lowest", months, column(returns, "running_sum"), is_share=True, digits=4)
    charts = [
        Chart("Mean monthly return", [means], "category", "Portfolio"),
        Chart("Highest less lowest: the running sum of monthly returns", [running]),
    ]
    note = (
        f"The {sort.portfolios} {sort.weights}-weighted portfolios are formed on {sort.window_months}-month betas and "
        f"held for {formats.counted(sort.holding_months, 'month')}, from {formats.month(months[0])} to "
        f"{formats.month(months[-1])}, before trading costs. The t-statistics are Newey-West. {significance.KEY}"
    )
    if sort.thin_month_count and not sort.is_thin:
        note += (
            f" The tests and charts leave out {formats.counted(sort.thin_month_count, 'month')} with too few stocks."
        )
    caveats = [
        SURVIVORSHIP[sort.is_survivors_only],
        "The portfolios hold too few stocks to diversify." * bool(sort.is_thin),
    ]
    doubts = (SURVIVORS,) * bool(sort.is_survivors_only) + (FEW_STOCKS,) * bool(sort.is_thin)
    marked = marks(sort.is_simulated, sort.is_real_time) + doubts
    variant = words.capital(words.spaced(sort.sort_id.removeprefix(f"{sort.measure_id}__")))
    return View([measure.name, variant], charts, _alphas(alphas, doubts), note, marked, " ".join(filter(None, caveats)))


def _names(portfolios: list[Row]) -> list[str]:
    ranks = [name for name in column(portfolios, "portfolio") if name.isdecimal()]
    ends = {ranks[0]: f"Lowest beta, {ranks[0]}", ranks[-1]: f"Highest beta, {ranks[-1]}"}
    return [
        ends.get(name, name) if name in ranks else "Highest less lowest" for name in column(portfolios, "portfolio")
    ]


def _alphas(alphas: list[Row], doubts: tuple[str, ...]) -> Table | None:
    rows: list[Line] = [
        [
            Cell(words.factors(row.factor_model), detail=words.reason(row.status), marks=doubts),
            formats.percent(row.alpha, 2),
            significance.t_cell(row.t_statistic),
            formats.fixed(row.observation_count, 0),
        ]
        for row in alphas
    ]
    return Table(["Factors taken out of highest less lowest", "Monthly alpha", "t", "Months"], rows) if rows else None
