"""The measures, their histories and their latest values, which several sections draw on."""

import re
from dataclasses import dataclass
from urllib.parse import urlencode

from tailhouse.report import formats
from tailhouse.report.content import marks
from tailhouse.report.source import Row, Source, grouped

SPINE = "measures measure_history"
NEEDS = "French's 25 daily portfolios to french/, or the input of any other measure"


@dataclass(frozen=True)
class Measure:
    """`histories` has a row for each frequency with a value, and `status` is the measure's row of measure_status."""

    name: str
    description: str
    unit: str
    band: str
    is_headline: bool
    marks: tuple[str, ...]
    histories: dict[str, Row]
    status: Row | None

    @property
    def is_share(self) -> bool:
        """Whether its values are decimals that read best in percent."""
        return bool(re.search(r"loss|probability|annual volatility", self.unit))

    @property
    def latest(self) -> Row | None:
        """The history that holds the latest value."""
        return self.histories.get(self.status.frequency) if self.status else None

    @property
    def age_marks(self) -> tuple[str, ...]:
        return (formats.age(self.status.age_days),) if self.status and self.latest and self.status.is_stale else ()

    @property
    def address(self) -> str:
        """Where the page shows the history that holds its latest value."""
        frequency = {"history.frequency": self.latest.frequency.capitalize()} if self.latest else {}
        return "#history?" + urlencode({"history.measure": self.name} | frequency)

    def show(self, value: float) -> str:
        if self.unit == "dollars" and abs(value) >= 1e9:
            return f"{formats.significant(value / 1e9)} billion"
        return formats.share(value) if self.is_share else formats.significant(value)


def is_scattered(history: Row) -> bool:
    """Whether most months of its span have no value, so that a rank among its values says little."""
    first, last = history.dates[0], history.dates[-1]
    return bool(2 * history.month_count < 12 * (last.year - first.year) + last.month - first.month + 1)


def measures(source: Source) -> dict[str, Measure]:
    """Measures by id, the headline ones first. A name that two share gains the id."""
    described = source.rows(
        SPINE,
        """
        select * replace (if(count(*) over (partition by name) > 1, name || ' (' || measure_id || ')', name) as name)
        from measures
        order by
            not is_headline, list_position(['equity', 'options', 'volatility', 'credit'], family),
            measure_id not in ('hellinger', 'ltv_spx'), measure_id""",
    )
    histories = grouped(_histories(source), "measure_id")
    statuses = {row.measure_id: row for row in source.rows("measure_status", "from measure_status")}
    return {
        row.measure_id: Measure(
            row.name,
            row.description or ("You supplied this measure in measures/." if row.family == "user" else ""),
            row.unit,
            row.band or "",
            row.is_headline,
            marks(row.is_simulated, row.is_real_time),
            {history.frequency: history for history in histories.get(row.measure_id, [])},
            statuses.get(row.measure_id),
        )
        for row in described
    }


def _histories(source: Source) -> list[Row]:
    """A month's value is as known at the month's end, so that is its date here."""
    return source.rows(
        SPINE,
        """
        select
            measure_id, frequency,
            list(if(frequency = 'monthly', last_day(date), date) order by date) as dates,
            list(value order by date) as values,
            list(value_low order by date) as lows,
            list(value_high order by date) as highs,
            list(percentile order by date) as ranks,
            count(percentile) > 0 as is_ranked,
            count(distinct last_day(date)) as month_count,
            median(value) as median,
            quantile_cont(value, 0.9) as ninth_decile
        from measure_history
        where value is not null
        group by measure_id, frequency
        order by frequency desc""",
    )
