"""The daily forecasts against the losses that followed."""

from tailhouse.common.sql_text import literal
from tailhouse.report import forecasts, formats, words
from tailhouse.report.answers import LEVEL, verdict
from tailhouse.report.content import Cell, Chart, Line, Panel, Section, Series, Table, View
from tailhouse.report.forecasts import Asset
from tailhouse.report.source import Row, Source, column, grouped

MARTS = f"{forecasts.MARTS} risk_returns"
# The days of losses that the file has room for, at about 35 bytes each.
DAYS = 80_000
# Of an asset that is neither a portfolio nor the S&P 500.
RECENT_DAYS = 1_000
MOST_ASSETS = 100
NOTE = (
    "A gain is a negative loss. The tests cover the whole history, and give p-values: one under 0.05 is a failure. "
    "Coverage is Kupiec's test of the number of breaches, independence is Christoffersen's test for clusters, and "
    "shortfall is Acerbi and Székely's test. The best model has the lowest Fissler-Ziegel score. Holdings without a "
    "date are tested as if they had always been held."
)


def section(source: Source, assets: dict[str, Asset]) -> Section:
    charted = list(assets.values())[:MOST_ASSETS]
    histories = grouped(_histories(source, charted), "asset_id")
    views = [_view(asset, history) for asset in charted for history in histories.get(asset.asset_id, [])]
    remedy = source.remedy(MARTS, "more than a year of daily prices to prices/")
    panels = [Panel("breaches", "Losses against their forecasts", views, ["Asset", "Tail"], remedy, note=NOTE)]
    if assets:
        title = f"All {formats.counted(len(assets), 'asset or portfolio', 'assets and portfolios')} side by side"
        panels.append(Panel("assets", title, [_everything(list(assets.values()))], is_folded=True))
    lead = (
        "Each forecast used only what was known at its close. A breach is a loss beyond the value at risk, and a "
        "sound 1% forecast is breached on about one day in a hundred, without clusters."
    )
    return Section("backtests", "Backtests", "Has the forecast held up?", lead, panels)


def _histories(source: Source, assets: list[Asset]) -> list[Row]:
    """Each forecast with the loss of the next row. Portfolios and the S&P 500 share the days that the rest leave."""
    if not assets:
        return []
    main = {asset.asset_id for asset in assets if asset.is_portfolio or asset.asset_id == "SPX"}
    recent = min(RECENT_DAYS, DAYS // 2 // max(len(assets) - len(main), 1))
    longest = (DAYS - recent * (len(assets) - len(main))) // max(len(main), 1)
    wanted = ", ".join(f"({literal(one.asset_id)}, {longest if one.asset_id in main else recent})" for one in assets)
    return source.rows(
        MARTS,
        f"""
        with wanted (asset_id, days) as (values {wanted}),
        outcomes as (
            select
                asset_id, date, if(frequency = 'daily', 1, 21) as horizon_days,
                lead(date) over in_order as loss_date, -lead(total_return) over in_order as loss
            from risk_returns inner join wanted using (asset_id)
            window in_order as (partition by asset_id order by date)
            qualify row_number() over (partition by asset_id order by date desc) <= days + 1
        )
        select
            asset_id, horizon_days, tail_probability,
            list(loss_date order by date) as dates,
            list(loss order by date) as losses,
            list(value_at_risk order by date) as limits
        from outcomes inner join risk_daily using (asset_id, date, horizon_days)
        where loss is not null and value_at_risk is not null
        group by all
        order by asset_id, tail_probability""",
    )


def _view(asset: Asset, history: Row) -> View:
    tail, span = formats.tail(history.tail_probability), formats.horizon(history.horizon_days)
    days = zip(history.dates, history.losses, history.limits, strict=True)
    breaches = [Row(date=when, loss=loss) for when, loss, limit in days if loss > limit]
    series = [
        Series("Loss", history.dates, history.losses, "faint", is_share=True, digits=4),
        Series(f"{tail} value at risk, forecast beforehand", history.dates, history.limits, is_share=True, digits=4),
        Series("Breach", column(breaches, "date"), column(breaches, "loss"), "crosses", is_share=True, digits=4),
    ]
    title = (
        f"{asset.name}, losses over {span}: {formats.counted(len(breaches), 'breach', 'breaches')} in "
        f"{formats.counted(len(history.dates), 'forecast')} from {formats.day(history.dates[0])}"
    )
    tests = [test for test in asset.backtests if test.tail_probability == history.tail_probability]
    test = asset.backtest(history)
    is_cut = test and test.forecast_count > len(history.dates)
    note = f"The chart has only the latest of {test.forecast_count:,} forecasts." if test and is_cut else ""
    caveat = verdict(test) if test and test.traffic_light else ""
    return View([asset.name, tail], [Chart(title, series)], _tests(tests), note, asset.age_marks + asset.marks, caveat)


def _p_value(value: float | None) -> Cell | str:
    text = formats.p_value(value)
    return Cell(f"{text} fails", "bad") if value is not None and value < LEVEL else text


def _tests(tests: list[Row]) -> Table:
    lines: list[Line] = [
        [
            formats.horizon(test.horizon_days),
            forecasts.light(test),
            Cell(formats.percent(test.breach_rate, 2), detail=f"{test.breach_count:,} of {test.forecast_count:,}"),
            *map(_p_value, (test.coverage_p_value, test.independence_p_value, test.shortfall_p_value)),
            words.model(test.best_model) if test.best_model else formats.MISSING,
        ]
        for test in tests
    ]
    return Table(["Horizon", "Traffic light", "Breached", "Coverage", "Independence", "Shortfall", "Best model"], lines)


def _everything(assets: list[Asset]) -> View:
    lines: list[Line] = []
    for asset in assets:
        lead, test = asset.lead, asset.backtest(asset.lead)
        when = f"{formats.horizon(lead.horizon_days)} from {formats.day(asset.date)}"
        lines.append(
            [
                Cell(asset.name, detail=when, marks=asset.age_marks + asset.marks),
                Cell(formats.share(lead.value_at_risk), detail=words.reason(lead.status)),
                formats.share(lead.expected_shortfall),
                forecasts.light(test),
                formats.percent(test.breach_rate if test else None, 2),
                words.model(test.best_model) if test and test.best_model else formats.MISSING,
            ]
        )
    columns = ["Asset", "1% value at risk", "Expected shortfall", "Traffic light", "Breached in all", "Best model"]
    note = f"The chart above offers the first {MOST_ASSETS} of them." if len(assets) > MOST_ASSETS else ""
    return View(table=Table(columns, lines), note=note)
