"""Every setting of a build, with its type, default and meaning. Users give them as dbt variables."""

import re
from collections.abc import Mapping
from datetime import date
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from tailhouse.build.setting_types import Choice, Day, Flag, Kind, ListOf, Number, Text, Whole
from tailhouse.common.environment import VARIABLES, variable
from tailhouse.errors import UserError


class Setting(NamedTuple):
    """A default of None means that the setting may be left unset."""

    kind: Kind
    default: Any
    meaning: str


CLAUSES = ("XR14", "XR", "MR14", "MR", "MM14", "MM", "CR14", "CR")

SETTINGS = {
    "delisting_imputation": Setting(
        Choice("shumway", "open_source", "flat", "none"),
        "shumway",
        "The [return given](inputs/stocks.md) to a stock that delists for poor performance without one.",
    ),
    "kelly_jiang_min_exceedances": Setting(
        Whole(1, 1_000_000),
        100,
        "The fewest returns in a month's tail that give a value of the [Kelly-Jiang index](measures/kelly_jiang.md).",
    ),
    "tail_pooling": Setting(
        Choice("paper", "daily", "weekly", "trailing"),
        "paper",
        "The days whose quotes are pooled to estimate the shape of the [left](measures/left_tail.md) and right tails.",
    ),
    "tail_put_threshold": Setting(
        Number(0.1, 20), 2.5, "How many standard deviations below the forward a put must lie to enter the left tail."
    ),
    "tail_call_threshold": Setting(
        Number(0.1, 20), 2.5, "How many standard deviations above the forward a call must lie to enter the right tail."
    ),
    "tail_smoothing_days": Setting(
        Whole(1, 252), 5, "The number of trailing sessions that are averaged in the smoothed tail indices."
    ),
    "state_price_level": Setting(
        Number(0.0001, 0.4999),
        0.1,
        "The tail probability of the value at risk from the [state-price density](measures/state_price_density.md).",
    ),
    "volatility_first_date": Setting(
        Day(date(1800, 1, 1), date(2045, 12, 31)),
        date(1990, 1, 1),
        "Earlier prices are left out of every [volatility model's](measures/volatility_models.md) sample.",
    ),
    "volatility_max_gap_days": Setting(
        Number(1, 10_000), 12, "The most calendar days between two prices that still count as a market holiday."
    ),
    "volatility_paths": Setting(Whole(1000, 100_000), 10_000, "The number of simulated paths."),
    "volatility_default_probability": Setting(
        Number(1e-6, 0.5), 0.01, "A firm's probability of [default](measures/default_risk.md) within a year."
    ),
    "volatility_idiosyncratic": Setting(Number(0.01, 5), 0.4, "That firm's own annual volatility."),
    "volatility_discount_factor": Setting(
        Number(0.5, 0.999999),
        0.9998,
        "The daily discount factor ρ of [volatility feedback](measures/volatility_feedback.md).",
    ),
    "risk_drift": Setting(
        Choice("zero", "historical"),
        "zero",
        "The mean log return in [daily risk](risk/daily.md): none, as in Engle's paper, or the one fitted to the past.",
    ),
    "risk_refit_months": Setting(
        Whole(1, 12), 6, "The months between refits of a model of daily risk, once it has four years of returns."
    ),
    "systemic_market": Setting(
        Text(), "SPX", "The asset whose fall is the [systemic event](measures/systemic_risk.md)."
    ),
    "systemic_market_fall": Setting(
        Number(0.01, 0.9), 0.1, "The share of its value that the market loses in that event."
    ),
    "systemic_horizon_days": Setting(Whole(1, 252), 22, "The number of sessions in which it does so."),
    "systemic_capital_ratio": Setting(
        Number(0, 1), 0.08, "The share of its assets that SRISK requires a firm to hold as equity."
    ),
    "systemic_paths": Setting(Whole(500, 100_000), 2000, "The number of simulated paths behind each long-run MES."),
    "systemic_refit_months": Setting(Whole(1, 12), 12, "The number of months between estimations of SRISK's models."),
    "balance_sheet_lag_days": Setting(
        Whole(0, 365), 90, "The days after a period's end from which a balance sheet without a filing date is used."
    ),
    "effort": Setting(
        Choice("quick", "paper"), "quick", "The size of the [skewness test's](measures/skewness_test.md) Monte Carlo."
    ),
    "cds_tier": Setting(Text(), "SNRFOR", "The seniority of the [CDS quotes](inputs/cds.md) to keep."),
    "cds_currency": Setting(Text(), "USD", "The currency to keep. The rates in `rates/` must be in it."),
    "cds_clauses": Setting(
        ListOf(Choice(*CLAUSES)), list(CLAUSES), "Restructuring clauses in order of preference. Others come last."
    ),
    "cds_recovery": Setting(
        Number(0, 0.99), None, "One recovery rate for every curve. If unset, it is the file's, or else the paper's 0.4."
    ),
    "cds_flat_rate": Setting(Number(-0.5, 0.5), 0.05, "The continuously compounded rate of a day without a curve."),
    "cds_keep_stale": Setting(Flag(), True, "Whether curves that are flagged as stale enter the model and the pool."),
    "cds_keep_outliers": Setting(Flag(), True, "Whether curves that are flagged as outliers do."),
    "cds_estimation_end": Setting(
        Day(date(1900, 1, 1), date(2200, 1, 1)),
        None,
        "The last day that CAT's parameters are estimated on. It makes CAT [real-time](measures/cat.md#real-time).",
    ),
    "cds_normal_intensity": Setting(
        Number(0, 0.2),
        None,
        "Fixes λn, the average firm's yearly default intensity in normal times. If unset, it is the "
        "[middle of the range](measures/cat_band.md) that fits the quotes.",
    ),
    "cds_transition_density": Setting(
        Choice("approximate", "exact"),
        "approximate",
        "The density of a move in a firm's own intensity: with at most one jump (Seo's A.4), or exact (A.3).",
    ),
    "forecast_training_months": Setting(
        Whole(24, 12_000), 60, "The number of complete outcomes needed before the first out-of-sample forecast."
    ),
    "league_min_months": Setting(
        ListOf(Whole(24, 12_000), least=1), [60, 240], "A league is held for each of these least sample lengths."
    ),
}
# These variables add a project's own models to the spine and the scorecard. `raw_tables` no longer has any effect.
LISTS_OF_MODELS = ("measure_sources", "scorecard_sources", "raw_tables")
_NOT_CODE = {"target", "logs", "data", "dbt_packages", "node_modules"}


def checked(name: str, given: Any) -> Any:
    """The value of a setting in its own type, or its default if none is given."""
    kind, default, _ = SETTINGS[name]
    if given is None or (default is None and given in ("", "None")):
        given = default
    try:
        return None if given is None else kind.parse(given)
    except ValueError as fault:
        raise UserError(f"The setting {name} is {given}. Set it to {kind}.{fault}") from None


def check_settings(project: Path, arguments: Mapping[str, Any]) -> None:
    """Check the environment, the project's variables and those of the command line. All faults are named at once."""
    faults = []
    given = project_variables(project) | dict(arguments)
    for name in [*VARIABLES, *given]:
        try:
            if name in VARIABLES:
                variable(name)
            elif name not in SETTINGS:
                _require_known(name, project)
            # dbt renders a template only when a model asks for the value, and it is checked then.
            elif "{{" not in str(given[name]):
                checked(name, given[name])
        except UserError as fault:
            faults.append(str(fault))
    if faults:
        raise UserError("\n".join(faults))


def project_variables(project: Path) -> dict[str, Any]:
    """The variables of `dbt_project.yml` that reach Tailhouse's models: the global ones, and those scoped to it."""
    config = parse_variables((project / "dbt_project.yml").read_text(encoding="utf-8"), "dbt_project.yml")
    variables = config.get("vars") or {}
    # dbt reads a mapping as the variables of the package of that name.
    unscoped = {name: value for name, value in variables.items() if not isinstance(value, dict)}
    return unscoped | (variables.get("tailhouse") or {})


def parse_variables(text: str, place: str = "--vars") -> dict[str, Any]:
    """A YAML mapping of names to values."""
    try:
        parsed = yaml.safe_load(text) or {}
    except (yaml.YAMLError, ValueError) as error:
        raise UserError(f"{place} is not valid YAML: {' '.join(str(error).split())}") from None
    if not isinstance(parsed, dict):
        raise UserError(f"{place} must map names to values, with a space after each colon: '{{effort: paper}}'.")
    return {str(name): value for name, value in parsed.items()}


def _require_known(name: str, project: Path) -> None:
    if name in LISTS_OF_MODELS or _is_read(name, project):
        return
    near = get_close_matches(name, SETTINGS, 1)
    remedy = f"Did you mean {near[0]}?" if near else "Remove it, or see the list in docs/settings.md."
    raise UserError(f"There is no setting {name}, and no model of this project reads it. {remedy}")


def _is_read(name: str, project: Path) -> bool:
    """Whether the project, or another package in it, calls `var` for that name."""
    call = re.compile(rf"""\b(has_)?var\(\s*\\?['"]+{re.escape(name)}\\?['"]""")
    folders = [one for one in project.iterdir() if one.is_dir() and one.name not in _NOT_CODE and one.name[0] != "."]
    folders += [package for package in project.glob("dbt_packages/*") if package.name != "tailhouse"]
    files = [*project.glob("*.yml"), *(file for folder in folders for file in folder.rglob("*"))]
    code = (file for file in files if file.suffix in (".sql", ".yml", ".yaml") and file.is_file())
    return any(call.search(file.read_text(encoding="utf-8", errors="replace")) for file in code)
