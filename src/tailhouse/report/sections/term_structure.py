"""Value at risk by horizon."""

from typing import Literal

from tailhouse.report import forecasts, formats, words
from tailhouse.report.content import Chart, Line, Panel, Section, Series, Table, View, marks
from tailhouse.report.forecasts import Asset
from tailhouse.report.source import Row, Source, column, grouped

MARTS = "risk_term_structure"
NAMED_HORIZONS = (1, 10, 21, 63, 252, 1000)
SHOCKS = {"bootstrap": "the fit's own shocks", "normal": "normal shocks"}
DAILY_MODEL = "The daily forecast (filtered historical simulation)"
AHEAD = "Trading days ahead"


def section(source: Source, assets: dict[str, Asset]) -> Section:
    rows = source.rows(
        MARTS,
        f"""
        from risk_term_structure
        where value_at_risk is not null
        qualify count(*) over (partition by asset_id, model, innovations, as_of_date, tail_probability) <= 50
            or horizon_days <= 5 or horizon_days % 21 = 0 or horizon_days in {NAMED_HORIZONS}
        order by
            asset_id != 'SPX', asset_id, as_of_date desc, model != 'tarch', model, tail_probability, horizon_days,
            innovations""",
    )
    views = [
        _simulated(fit, assets) for fit in grouped(rows, "asset_id", "as_of_date", "model", "tail_probability").values()
    ]
    views += [
        _daily(asset, own) for asset in assets.values() for own in grouped(asset.forecasts, "tail_probability").values()
    ]
    remedy = source.remedy(MARTS, forecasts.NEEDS)
    panel = Panel("term", "Losses by horizon", views, ["Asset", "As of", "Model", "Tail"], remedy)
    lead = (
        "This is what any asset or portfolio could lose, from a day ahead to years ahead. Where volatility rises after "
        "falls, losses compound, and long-horizon returns are skewed even if daily shocks are not."
    )
    return Section("term-structure", "Horizons", "How does risk grow with the horizon?", lead, [panel])


def _daily(asset: Asset, rows: list[Row]) -> View:
    tail, marked = formats.tail(rows[0].tail_probability), asset.age_marks + asset.marks
    choices = [asset.name, formats.day(asset.date), DAILY_MODEL, tail]
    if not (made := [row for row in rows if row.value_at_risk is not None]):
        return View(choices, marks=marked, caveat=f"There is no forecast: {words.reason(rows[-1].status)}.")
    curves = _curves(
        [("Value at risk", made, "value_at_risk"), ("Expected shortfall", made, "expected_shortfall")], True, "points"
    )
    lines: list[Line] = [
        [formats.horizon(row.horizon_days), formats.percent(row.value_at_risk), formats.percent(row.expected_shortfall)]
        for row in made
    ]
    chart = Chart(f"Share of the value lost in the {tail} tail", curves, "number", AHEAD)
    note = (
        "Only the marked horizons are forecast. A row in volatility_specs.csv adds an asset's other models and dates."
    )
    return View(choices, [chart], Table(["Horizon", "Value at risk", "Expected shortfall"], lines), note, marked)


def _simulated(rows: list[Row], assets: dict[str, Asset]) -> View:
    fit, by_shocks = rows[0], grouped(rows, "innovations")
    shocks = min(by_shocks)
    main, tail = by_shocks[shocks], formats.tail(fit.tail_probability)
    beside = by_shocks.get("normal", []) if shocks != "normal" else []
    losses = [
        ("Value at risk", main, "value_at_risk"),
        ("Expected shortfall", main, "expected_shortfall"),
        ("Value at risk with normal shocks", beside, "value_at_risk"),
        ("Loss that followed", main, "realized_loss"),
    ]
    skewness = [("Model", main, "skewness"), ("Data", main, "data_skewness"), ("Normal shocks", beside, "skewness")]
    charts = [
        Chart(f"Share of the value lost in the {tail} tail", _curves(losses, True), "number", AHEAD),
        Chart("Skewness of the log return", _curves(skewness, False), "number", AHEAD),
    ]
    note = (
        f"The figures come from {fit.path_count:,} Monte Carlo paths with {SHOCKS[shocks]}, on prices to "
        f"{formats.day(fit.as_of_date)}. ± is one Monte Carlo standard error. It leaves out the parameters' error."
    )
    choices = [words.asset(fit.asset_id), formats.day(fit.as_of_date), words.model(fit.model), tail]
    asset = assets.get(fit.asset_id)
    aged = asset.age_marks if asset and asset.date == fit.as_of_date else ()
    return View(choices, [one for one in charts if one.series], _table(main), note, aged + marks(fit.is_simulated))


def _curves(
    wanted: list[tuple[str, list[Row], str]], is_share: bool, style: Literal["line", "points"] = "line"
) -> list[Series]:
    """A curve for each name, rows and column that has any value."""
    return [
        Series(name, column(rows, "horizon_days"), column(rows, quantity), style, is_share=is_share)
        for name, rows, quantity in wanted
        if any(value is not None for value in column(rows, quantity))
    ]


def _table(rows: list[Row]) -> Table | None:
    lines: list[Line] = [
        [
            formats.horizon(row.horizon_days),
            f"{formats.percent(row.value_at_risk)} ± {formats.percent(row.value_at_risk_error)}",
            f"{formats.percent(row.expected_shortfall)} ± {formats.percent(row.expected_shortfall_error)}",
            f"{formats.fixed(row.skewness)} ± {formats.fixed(row.skewness_error)}",
        ]
        for row in rows
        if row.horizon_days in NAMED_HORIZONS
    ]
    return Table(["Horizon", "Value at risk", "Expected shortfall", "Skewness"], lines) if lines else None
