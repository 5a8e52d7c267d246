"""Great Expectations suites, made from `quality_specs` and run on the vendors' monthly profiles."""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import Any

import great_expectations as gx
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)

from tailhouse.common.arrow import from_rows
from tailhouse.errors import UserError

LABELS = ["suite", "subject", "part", "month", "is_simulated"]
VERDICTS = pa.schema(
    {
        "suite": pa.string(),
        "subject": pa.string(),
        "expectation": pa.string(),
        "observed": pa.string(),
        "checked_count": pa.int64(),
        "unexpected_count": pa.int64(),
        "is_simulated": pa.bool_(),
    }
)

Spec = dict[str, Any]


def judge_profiles(profiles: pa.Table, specs: pa.Table) -> pa.Table:
    """A verdict for each expectation and each subject that has its statistic."""
    suites: dict[tuple[str, str], list[Spec]] = {}
    for spec in specs.to_pylist():
        _check_statistic(spec, profiles)
        suites.setdefault((spec["suite"], spec["applies_to"]), []).append(spec)
    batches = _batch_definition()
    verdicts = [
        verdict
        for (suite, applies_to), members in suites.items()
        if not (profile := _profile(profiles, suite, applies_to, members)).empty
        for verdict in _validate(batches, profile, members)
    ]
    return from_rows(VERDICTS, verdicts)


def _check_statistic(spec: Spec, profiles: pa.Table) -> None:
    known = sorted(set(profiles.column_names) - set(LABELS))
    if spec["statistic"] not in known:
        raise UserError(
            f"seeds/quality_specs.csv: {spec['expectation']} bounds {spec['statistic']}, which no profile has. "
            f"Choose from {', '.join(known)}."
        )


def _batch_definition() -> Any:
    """A context held in memory: it reads no configuration, writes no file and sends no analytics."""
    config = DataContextConfig(
        store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=ProgressBarsConfig(globally=False),
    )
    source = gx.get_context(project_config=config, mode="ephemeral").data_sources.add_pandas("tailhouse")
    return source.add_dataframe_asset("profiles").add_batch_definition_whole_dataframe("profile")


def _profile(profiles: pa.Table, suite: str, applies_to: str, specs: list[Spec]) -> pd.DataFrame:
    statistics = sorted({spec["statistic"] for spec in specs})
    rows = profiles.select(LABELS + statistics).filter(pc.field("suite") == suite).to_pandas(date_as_object=False)
    patterns = applies_to.lower().split("|")
    subjects = [name for name in rows["subject"].unique() if any(fnmatchcase(name.lower(), one) for one in patterns)]
    chosen = rows[rows["subject"].isin(subjects)].astype(dict.fromkeys(statistics, float))
    return chosen.sort_values(["subject", "month", "part"], ignore_index=True)


def _expectation(spec: Spec) -> gx.expectations.Expectation:
    return gx.expectations.ExpectColumnValuesToBeBetween(
        column=spec["statistic"], min_value=spec["min_value"], max_value=spec["max_value"], meta=spec
    )


def _validate(batches: Any, profile: pd.DataFrame, specs: list[Spec]) -> Iterator[dict[str, Any]]:
    """All subjects go in one batch, since an expectation costs the same for one row as for thousands."""
    batch = batches.get_batch({"dataframe": profile.drop(columns=LABELS)})
    suite = gx.ExpectationSuite(specs[0]["suite"], [_expectation(spec) for spec in specs])
    results = batch.validate(suite, result_format="COMPLETE").results
    for result in results:
        spec = result.expectation_config.meta
        checked = profile[LABELS].assign(value=profile[spec["statistic"]], is_unexpected=False)
        checked.loc[result.result["unexpected_index_list"], "is_unexpected"] = True
        for subject, rows in checked.dropna(subset="value").groupby("subject"):
            yield {
                **spec,
                "subject": subject,
                "observed": _observed(rows, spec),
                "checked_count": len(rows),
                "unexpected_count": rows["is_unexpected"].sum(),
                "is_simulated": rows["is_simulated"].any(),
            }


def _observed(rows: pd.DataFrame, spec: Spec) -> str:
    """The worst value and its place, or the range if all is well."""
    name, values = spec["statistic"].replace("_", " "), rows["value"]
    if not rows["is_unexpected"].any():
        return f"{name} {values.min():.4g}" + (f" to {values.max():.4g}" if values.max() > values.min() else "")
    excess = (values - values.clip(spec["min_value"], spec["max_value"])).abs()
    worst = rows.loc[excess.idxmax()]
    return f"{name} {worst['value']:.4g} in {worst['month']:%Y-%m}" + (
        f" ({worst['part']})" if pd.notna(worst["part"]) else ""
    )
