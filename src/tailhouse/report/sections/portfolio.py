"""What each portfolio could lose, which holdings the loss comes from, and what it is exposed to."""

from collections.abc import Callable

from tailhouse.report import forecasts, formats, significance, words
from tailhouse.report.content import Cell, Chart, Line, Panel, Section, Series, Table, View, marks
from tailhouse.report.forecasts import Asset
from tailhouse.report.measures import Measure
from tailhouse.report.sections import systemic
from tailhouse.report.source import Row, Source, column, grouped

MENU = ["Portfolio"]
MOST_BARS = 15
# The rows of holdings that the file has room for. Beyond that, only the forecast on the first screen is split.
HOLDING_ROWS = 6_000


def section(source: Source, measures: dict[str, Measure], assets: dict[str, Asset]) -> Section:
    portfolios = [asset for asset in assets.values() if asset.is_portfolio]
    remedy = source.remedy(forecasts.MARTS, "a file of tickers and their weights, shares or values to portfolios/")
    assumed = "They take today's weights to be restored daily, and all prices to be in one currency."
    if forecasts.has_no_drift(source):
        assumed += " They allow for no expected gain, which raises the losses of long horizons."
    panels = [Panel("losses", "What it could lose", [_losses(one) for one in portfolios], MENU, remedy, note=assumed)]

    def add(key: str, title: str, mart: str, query: str, view: Callable[[Asset, list[Row]], View]) -> None:
        rows = grouped(source.rows(mart, query), "portfolio_id")
        nothing = "There is nothing to show for this portfolio."
        views = [
            view(one, rows[one.asset_id]) if one.asset_id in rows else View([one.name], note=nothing)
            for one in portfolios
        ]
        panels.append(Panel(key, title, views if rows else [], MENU))

    if portfolios:
        panels.append(_holdings(source, portfolios))
        add("crashes", "If a past crash came again", "crash_losses", CRASHES, _crashes)
        add(
            "exposures",
            "How it moves with each measure",
            "tail_exposures",
            EXPOSURES,
            lambda portfolio, rows: _exposures(portfolio, rows, measures),
        )
        add("hedges", "What has hedged it", "portfolio_hedges", HEDGES, _hedges)
    panels.append(systemic.panel(source))
    lead = (
        "Losses are shares of the portfolio's value. The value at risk is the loss that is exceeded with the tail's "
        "probability, and the expected shortfall is the mean loss when it is."
    )
    return Section("portfolio", "Portfolio", "What could my portfolio lose?", lead, panels)


def _losses(portfolio: Asset) -> View:
    tails = sorted(set(column(portfolio.forecasts, "tail_probability")))
    lines: list[Line] = [
        [
            Cell(formats.horizon(days), detail=words.reason(rows[0].status)),
            *(
                Cell(formats.share(row.value_at_risk), detail=f"shortfall {formats.share(row.expected_shortfall)}")
                for row in rows
            ),
        ]
        for days, rows in grouped(portfolio.forecasts, "horizon_days").items()
    ]
    table = Table(["Horizon", *(f"{formats.tail(tail)} value at risk" for tail in tails)], lines)
    note = (
        f"The forecasts are as known at the close of {formats.day(portfolio.date)}, by filtered historical simulation."
    )
    return View([portfolio.name], table=table, note=note, marks=portfolio.age_marks + portfolio.marks)


def _holdings(source: Source, portfolios: list[Asset]) -> Panel:
    rows = source.rows(
        "risk_contributions",
        """
        from risk_contributions
        order by horizon_days, tail_probability, shortfall_contribution desc nulls last, status = 'ok', asset_id""",
    )
    splits = grouped(rows, "portfolio_id", "horizon_days", "tail_probability")
    views = [
        _split(portfolio, forecast, own)
        for portfolio in portfolios
        for forecast in sorted(portfolio.forecasts, key=lambda row: row is not portfolio.lead)
        if forecast is portfolio.lead or len(rows) <= HOLDING_ROWS
        if (own := splits.get((portfolio.asset_id, forecast.horizon_days, forecast.tail_probability)))
    ]
    note = (
        "The parts add up to the expected shortfall. A negative part is a holding that gains when the portfolio loses."
    )
    return Panel("holdings", "Where the loss would come from", views, [*MENU, "Horizon", "Tail"], note=note)


def _split(portfolio: Asset, forecast: Row, rows: list[Row]) -> View:
    known = [row for row in rows if row.shortfall_contribution is not None]
    largest = {row.asset_id for row in sorted(known, key=lambda row: -abs(row.shortfall_contribution))[:MOST_BARS]}
    drawn = [row for row in known if row.asset_id in largest]
    names = [words.asset(row.asset_id) for row in drawn]
    bars = Series("Part of the shortfall", names, column(drawn, "shortfall_contribution"), "bars", is_share=True)
    which = f"The {MOST_BARS} largest parts" if len(drawn) < len(known) else "Each holding's part"
    title = f"{which} of the {formats.share(forecast.expected_shortfall)} shortfall, on {formats.day(rows[0].date)}"
    lines: list[Line] = [
        [
            Cell(words.asset(row.asset_id), detail=words.reason(row.status)),
            formats.percent(row.weight),
            formats.percent(row.shortfall_contribution, 2),
            formats.percent(row.shortfall_share),
        ]
        for row in rows
    ]
    return View(
        [portfolio.name, formats.horizon(forecast.horizon_days), formats.tail(forecast.tail_probability)],
        [Chart(title, [bars], "category", "Holding")] if drawn else [],
        Table(["Holding", "Weight", "Part of the shortfall", "Share of it"], lines),
        marks=portfolio.age_marks + portfolio.marks,
        caveat="" if drawn else f"There is no forecast to split: {words.reason(forecast.status) or 'it is zero'}.",
    )


CRASHES = "select asset_id as portfolio_id, * from crash_losses where is_portfolio order by start_date"
EXPOSURES = "select asset_id as portfolio_id, * from tail_exposures where is_portfolio"
HEDGES = "from portfolio_hedges order by hedge_rank nulls last, asset_id"


def _crashes(portfolio: Asset, rows: list[Row]) -> View:
    lines: list[Line] = [
        [
            Cell(row.name, detail=f"{formats.day(row.start_date)} to {formats.day(row.end_date)}"),
            Cell(formats.percent(row.loss), marks=["Partial"] * (row.status == "partly_covered")),
            formats.percent(row.market_loss),
            Cell(formats.percent(row.covered_share, 0), detail=_without(row.missing_assets)),
        ]
        for row in rows
        if row.loss is not None
    ]
    note = "The latest holdings meet each crash's returns. A gain is a negative loss."
    if uncovered := [row.name for row in rows if row.loss is None]:
        note += f" The holdings have no data for these: {'; '.join(uncovered)}."
    is_partial = "partly_covered" in column(rows, "status")
    return View(
        [portfolio.name],
        table=Table(["Crash", "Its loss", "The market's", "Holdings with data"], lines) if lines else None,
        note=note,
        marks=portfolio.age_marks + marks(any(column(rows, "is_simulated"))),
        caveat="A partial loss counts nothing for the holdings that had no prices then." * is_partial,
    )


def _without(missing: str | None) -> str:
    names = [name.strip() for name in (missing or "").split(",") if name]
    return (
        ""
        if not names
        else f"without {', '.join(names) if len(names) <= 4 else formats.counted(len(names), 'holding')}"
    )


def _with_error(value: float | None, error: float | None) -> Cell:
    return Cell(formats.percent(value, 2), detail="" if error is None else f"± {formats.percent(error, 2)}")


def _exposures(portfolio: Asset, rows: list[Row], measures: dict[str, Measure]) -> View:
    found = {row.measure_id: row for row in rows}
    pairs = [(measure, found[key]) for key, measure in measures.items() if key in found]
    lines: list[Line] = [
        [
            Cell(
                measure.name,
                detail=f"{formats.month(row.first_month)} to {formats.month(row.last_month)}",
                marks=tuple(dict.fromkeys(marks(row.is_simulated) + measure.marks)),
            ),
            _with_error(row.beta, row.standard_error),
            significance.t_cell(row.t_statistic),
            formats.fixed(row.market_beta),
            _with_error(row.worst_months_return, row.worst_months_standard_error),
            formats.percent(row.other_months_return, 2),
        ]
        for measure, row in pairs
        if row.beta is not None
    ]
    columns = ["Measure", "Return when it rises", "t", "Market beta", "Return in its worst months", "In other months"]
    note = (
        "The first return goes with a rise of one standard deviation in the measure, beyond what the market explains. "
        f"The worst months are the measure's highest tenth, and ± is one standard error. {significance.KEY}"
    )
    if unmade := [f"{measure.name} ({words.reason(row.status)})" for measure, row in pairs if row.beta is None]:
        note += f" These have no estimate: {'; '.join(unmade)}."
    return View([portfolio.name], table=Table(columns, lines) if lines else None, note=note, marks=portfolio.marks)


def _hedges(portfolio: Asset, rows: list[Row]) -> View:
    lines: list[Line] = [
        [
            Cell(words.asset(row.asset_id), detail=words.reason(row.status), marks=marks(row.is_simulated)),
            formats.fixed(row.hedge_rank, 0),
            _with_error(row.worst_days_return, row.worst_days_standard_error),
            formats.percent(row.worst_days_portfolio_return, 2),
            formats.fixed(row.correlation),
        ]
        for row in rows
    ]
    columns = ["Asset", "Rank", "Its return on the portfolio's worst days", "The portfolio's", "Correlation"]
    note = (
        "Engle's ranking takes an asset for a hedge if its volatility rises more after gains than after losses. "
        "The worst days are the worst 5% of those that the two share, and ± is one standard error."
    )
    return View([portfolio.name], table=Table(columns, lines), note=note, marks=portfolio.marks)
