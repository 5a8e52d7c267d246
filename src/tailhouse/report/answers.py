"""The first screen's four questions, each answered in a few lines."""

from tailhouse.report import forecasts, formats, words
from tailhouse.report.content import Answer, Point
from tailhouse.report.forecasts import Asset
from tailhouse.report.measures import NEEDS, SPINE, Measure, is_scattered
from tailhouse.report.source import Row, Source

SHOWN = 3
LEVEL = 0.05
STANDS, CHANGED = "Where does tail risk stand?", "What changed?"
HELD_UP = "Has that forecast held up?"

Ranked = list[tuple[Measure, Row]]


def answers(source: Source, measures: dict[str, Measure], assets: dict[str, Asset]) -> list[Answer]:
    headline = [measure for measure in measures.values() if measure.is_headline]
    if any(measure.latest for measure in headline):
        newest = _newest(headline)
        market = [_stands(headline, newest), _changed(newest)]
    else:
        remedy = source.remedy(f"{SPINE} measure_status", NEEDS)
        market = [Answer(STANDS, "history", remedy), Answer(CHANGED, "history", "There is no value to compare.")]
    held = [asset for asset in assets.values() if asset.is_portfolio or asset.asset_id == "SPX"]
    if not held:
        remedy = source.remedy(forecasts.MARTS, "your holdings to portfolios/ and their prices to prices/")
        unknown = Answer(HELD_UP, "backtests", "There is no forecast to test.")
        return [*market, Answer("What could my portfolio lose?", "portfolio", remedy), unknown]
    others = sum(asset.is_portfolio for asset in held[1:])
    return [*market, _could_lose(source, held[0], others), _held_up(held[0])]


def _newest(headline: list[Measure]) -> Ranked:
    """The current measures with a meaningful rank, each with its history; failing those, the least old."""
    ranked = [
        (measure, history, measure.status)
        for measure in headline
        if (history := measure.latest) and measure.status and history.is_ranked and not is_scattered(history)
    ]
    fresh = [(measure, history) for measure, history, status in ranked if not status.is_stale]
    return fresh or [
        (measure, history) for measure, history, _ in sorted(ranked, key=lambda one: one[2].age_days)[:SHOWN]
    ]


def _stands(headline: list[Measure], newest: Ranked) -> Answer:
    fresh = sum(bool(measure.latest) and not measure.age_marks for measure in headline)
    summary = f"{fresh or 'None'} of {formats.counted(len(headline), 'headline measure')} "
    summary += "are current." if fresh > 1 else "is current."
    if not newest:
        return Answer(STANDS, "history", f"{summary} No history is long enough to rank its latest value.")
    ordered = sorted(newest, key=lambda pair: -pair[1].ranks[-1])
    # Both ends are shown, so that one high measure does not speak for all.
    shown = ordered if len(ordered) <= SHOWN else [*ordered[: SHOWN - 1], ordered[-1]]
    points = [
        Point(formats.percentile(history.ranks[-1]), measure.name, marks=measure.age_marks + measure.marks)
        for measure, history in shown
    ]
    which = "the newest" if newest[0][0].age_marks else "the current ones"
    note = "Each is a percentile in the measure's own history."
    if len(shown) < len(ordered):
        note += f" These are the two highest and the lowest of {len(ordered)}."
    return Answer(STANDS, "history", f"{summary} Among {which}:", points, note)


def _changed(newest: Ranked) -> Answer:
    if not newest:
        return Answer(CHANGED, "history", "No history is long enough to say how large a move is.")
    moves = sorted(newest, key=lambda pair: -abs(pair[1].ranks[-1] - pair[1].ranks[-2]))[:SHOWN]
    points = [
        Point(
            _signed(round(100 * (history.ranks[-1] - history.ranks[-2]))),
            f"{measure.name}, to {measure.show(history.values[-1])} on {formats.day(history.dates[-1])}",
            marks=measure.age_marks + measure.marks,
        )
        for measure, history in moves
    ]
    return Answer(CHANGED, "history", "The largest moves since the value before, in percentile points:", points)


def _signed(points: int) -> str:
    return f"{points:+}".replace("-", "−") if points else "0"


def _could_lose(source: Source, asset: Asset, others: int) -> Answer:
    question = "What could my portfolio lose?" if asset.is_portfolio else "What could the market lose?"
    anchor = "portfolio" if asset.is_portfolio else "term-structure"
    lead, marks = asset.lead, asset.age_marks + asset.marks
    subject = f"{asset.name}, at the close of {formats.day(asset.date)}"
    note = f"The next section has {formats.counted(others, 'more portfolio')}." if others else ""
    if not asset.is_portfolio:
        note = "Add your holdings to portfolios/ to see your own risk here."
    if lead.value_at_risk is None:
        return Answer(question, anchor, f"{subject}, has no forecast: {words.reason(lead.status)}.", (), note, marks)
    span, tail = formats.horizon(lead.horizon_days), formats.tail(lead.tail_probability)
    points = [
        Point(formats.share(lead.value_at_risk), f"or more in {span}, with a {tail} chance (value at risk)"),
        Point(formats.share(lead.expected_shortfall), "on average when that happens (expected shortfall)"),
    ]
    drift = ", if no gain is expected" * forecasts.has_no_drift(source)
    for row in asset.forecasts:
        if (row.horizon_days, row.tail_probability) == (252, lead.tail_probability) and row.value_at_risk is not None:
            points.append(Point(formats.share(row.value_at_risk), f"or more in 1 year, with a {tail} chance{drift}"))
    for row in forecasts.before(source, asset):
        note = f"The value at risk was {formats.share(row.value_at_risk)} on {formats.day(row.date)}. {note}"
    return Answer(question, anchor, f"{subject}:", points, note, marks)


def _held_up(asset: Asset) -> Answer:
    test, marks = asset.backtest(asset.lead), asset.marks
    if test is None or test.traffic_light is None:
        cause = words.reason(test.status if test else asset.lead.status) or "it has no history"
        return Answer(HELD_UP, "backtests", f"It cannot be tested: {cause}.", marks=marks)
    light, expected = forecasts.light(test), test.recent_forecast_count * test.tail_probability
    points = [
        Point(light.text, f"Basel's traffic light: {light.detail}, where {expected:.3g} are expected", light.tone),
        Point(
            formats.percent(test.breach_rate, 2),
            f"of all {test.forecast_count:,} forecasts since {test.first_date.year} were breached, "
            f"against {formats.tail(test.tail_probability)} promised",
        ),
    ]
    return Answer(HELD_UP, "backtests", verdict(test), points, _rival(test), marks)


def verdict(test: Row) -> str:
    """What the three tests of the whole history say, at the 5% level."""
    subject = f"the forecast for {formats.horizon(test.horizon_days)}"
    amount = "many" if test.breach_rate > test.tail_probability else "few"
    findings = {
        f"it was breached too {amount} times": test.coverage_p_value,
        "its breaches came in clusters": test.independence_p_value,
        "its shortfall was too low": test.shortfall_p_value,
    }
    made = {finding: p_value for finding, p_value in findings.items() if p_value is not None}
    if failed := [finding for finding, p_value in made.items() if p_value < LEVEL]:
        return f"Over its whole history, {subject} fails {len(failed)} of {len(made)} tests: {formats.listed(failed)}."
    return f"Over its whole history, {subject} passes {len(made)} of {len(made)} tests."


def _rival(test: Row) -> str:
    if test.best_model in (None, "filtered_historical_simulation"):
        return "It scored better than two simpler rivals." if test.best_model else ""
    return f"A simpler rival scored better: {words.model(test.best_model)}."
