"""The measures and their histories, which several sections draw on."""

import re
from dataclasses import dataclass

from tailhouse.report import formats
from tailhouse.report.content import marks
from tailhouse.report.source import Row, Source, grouped

SPINE = "measures measures_daily measures_monthly measure_history"
NEEDS = "French's 25 daily portfolios to french/, or the input of any other measure"


@dataclass(frozen=True)
class Measure:
    """`histories` has a row for each frequency with a value, the monthly first."""

    name: str
    family: str
    unit: str
    is_headline: bool
    marks: tuple[str, ...]
    histories: list[Row]

    @property
    def is_share(self) -> bool:
        """Whether its values are decimals that read best in percent."""
        return bool(re.search(r"loss|probability|annual volatility", self.unit))

    def show(self, value: float) -> str:
        return formats.significant(100 * value) + "%" if self.is_share else formats.significant(value)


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
    return {
        row.measure_id: Measure(
            row.name,
            row.family,
            row.unit,
            row.is_headline,
            marks(row.is_simulated, row.is_real_time),
            histories.get(row.measure_id, []),
        )
        for row in described
    }


def _histories(source: Source) -> list[Row]:
    return source.rows(
        SPINE,
        """
        select
            measure_id, frequency,
            list(date order by date) as dates,
            list(value order by date) as values,
            list(percentile order by date) as ranks,
            count(percentile) > 0 as is_ranked,
            median(value) as median,
            quantile_cont(value, 0.9) as ninth_decile
        from measure_history
        where value is not null
        group by measure_id, frequency
        order by frequency desc""",
    )
