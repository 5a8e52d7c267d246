"""Each asset's and portfolio's latest forecasts and their backtests, which several sections draw on."""

from dataclasses import dataclass
from datetime import date

from tailhouse.common.sql_text import literal
from tailhouse.report import formats, words
from tailhouse.report.content import Cell, marks
from tailhouse.report.source import Row, Source, grouped

MARTS = "risk_daily risk_backtests asset_status"
NEEDS = "daily prices to prices/"
LIGHTS = {"green": "good", "yellow": "wary", "red": "bad"}


@dataclass(frozen=True)
class Asset:
    """An asset or portfolio on its last day. Forecasts and backtests are in the order of horizon, then of tail."""

    asset_id: str
    is_portfolio: bool
    date: date
    marks: tuple[str, ...]
    age_marks: tuple[str, ...]
    forecasts: list[Row]
    backtests: list[Row]

    @property
    def name(self) -> str:
        return words.asset(self.asset_id)

    @property
    def lead(self) -> Row:
        """The forecast to quote: the 1% tail at the shortest horizon that has a value."""
        return next((row for row in self.forecasts if row.value_at_risk is not None), self.forecasts[0])

    def backtest(self, forecast: Row) -> Row | None:
        wanted = forecast.horizon_days, forecast.tail_probability
        return next((row for row in self.backtests if (row.horizon_days, row.tail_probability) == wanted), None)


def assets(source: Source) -> dict[str, Asset]:
    """Assets by id: the portfolios, the S&P 500, and then the rest from the freshest."""
    latest = source.rows(
        MARTS,
        """
        select risk_daily.*, age_days, is_stale
        from risk_daily inner join asset_status using (asset_id, date)
        order by
            not risk_daily.is_portfolio, asset_id != 'SPX', date desc, asset_id, risk_daily.horizon_days,
            risk_daily.tail_probability""",
    )
    tests = grouped(source.rows(MARTS, "from risk_backtests order by horizon_days, tail_probability"), "asset_id")
    return {
        key: Asset(
            key,
            rows[0].is_portfolio,
            rows[0].date,
            marks(rows[0].is_simulated),
            (formats.age(rows[0].age_days),) * bool(rows[0].is_stale),
            rows,
            tests.get(key, []),
        )
        for key, rows in grouped(latest, "asset_id").items()
    }


def has_no_drift(source: Source) -> bool:
    """Whether the forecasts leave out the expected return, which raises those of long horizons."""
    return bool(source.setting("risk_drift") == "zero")


def before(source: Source, asset: Asset) -> list[Row]:
    """The quoted forecast as it stood on the last day before, if there was one."""
    return source.rows(
        MARTS,
        f"""
        from risk_daily
        where asset_id = {literal(asset.asset_id)} and date < '{asset.date}' and value_at_risk is not null
            and horizon_days = {asset.lead.horizon_days} and tail_probability = {asset.lead.tail_probability}
        order by date desc
        limit 1""",
    )


def light(test: Row | None) -> Cell:
    """Basel's traffic light, in words as well as in colour."""
    if test is None or test.traffic_light is None:
        return Cell("Not tested", "quiet", words.reason(test.status) if test else "")
    recent = f"{test.recent_breach_count} of the last {test.recent_forecast_count} breached"
    return Cell(test.traffic_light.capitalize(), LIGHTS[test.traffic_light], recent)
