"""The sections, put together as one page."""

import base64
import hashlib
import operator
from datetime import date
from importlib.metadata import version
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from tailhouse.export.copies import FORMULA, SIGNED_NUMBER
from tailhouse.report import formats, spark
from tailhouse.report.content import MEANINGS, Section
from tailhouse.report.forecasts import assets
from tailhouse.report.measures import measures
from tailhouse.report.payload import Packer
from tailhouse.report.recessions import Recessions, recessions
from tailhouse.report.sections import (
    backtests,
    catastrophe,
    history,
    portfolio,
    predictability,
    quality,
    scorecard,
    sorts,
    standing,
    term_structure,
)
from tailhouse.report.source import Source

ASSETS = files("tailhouse.report") / "assets"
SCRIPTS = ("elements.js", "address.js", "series.js", "charts.js", "panels.js")


def sections(source: Source) -> list[Section]:
    described, forecast = measures(source), assets(source)
    return [
        standing.section(source, described, forecast),
        portfolio.section(source, described, forecast),
        backtests.section(source, forecast),
        history.section(source, described),
        term_structure.section(source, forecast),
        catastrophe.section(source, described),
        sorts.section(source, described),
        predictability.section(source, described),
        scorecard.section(source),
        quality.section(source, described),
    ]


def render(source: Source) -> str:
    """The report on a warehouse, as HTML that needs no other file."""
    content, shading = sections(source), recessions(source)
    scripts = [get_plotlyjs(), "\n".join((ASSETS / name).read_text("utf-8") for name in SCRIPTS)]
    return (
        _templates()
        .get_template("page.html")
        .render(
            sections=content,
            payload=_payload(content, shading, source.build_id),
            inputs=source.rows("input_files", "select folder, is_simulated from input_files order by folder"),
            unbuilt=sorted(source.unbuilt),
            recessions=shading.note,
            meanings=MEANINGS,
            written=formats.day(date.today()),
            build_id=source.build_id,
            version=version("tailhouse"),
            spark_box=f"0 0 {spark.WIDTH} {spark.HEIGHT}",
            style=(ASSETS / "report.css").read_text("utf-8"),
            scripts=scripts,
            script_hashes=[base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts],
        )
    )


def _payload(content: list[Section], shading: Recessions, build_id: str) -> dict[str, Any]:
    packer = Packer()
    panels = [packer.pack(panel) for section in content for panel in section.panels if panel.views]
    return {
        "panels": panels,
        "arrays": packer.arrays,
        "recessions": [[day.isoformat() for day in span] for span in shading.spans],
        "longest_step": spark.LONGEST_STEP.days,
        "formula": FORMULA,
        "signed_number": SIGNED_NUMBER,
        "written": date.today().isoformat(),
        "build_id": build_id,
    }


def _templates() -> Environment:
    loader = PackageLoader("tailhouse.report", "assets")
    templates = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False, "ensure_ascii": False}
    templates.filters |= {"counted": formats.counted, "listed": formats.listed}
    templates.tests["contains"] = operator.contains
    return templates
