"""Great Expectations' verdicts on the extremes of the vendors' monthly profiles."""

import numpy as np
import pyarrow as pa

from tailhouse.estimates.tasks import run_tasks

KEY = ["suite", "subject", "expectation"]
# In each pair, the first must be at least the second.
PAIRS = [("lowest", "min_value"), ("max_value", "highest")]


def judge_extremes(extremes: pa.Table) -> pa.Table:
    """Whether each check's lowest and highest values lie within its limits. A side without a limit is null."""
    passed = np.ones(len(extremes), dtype=bool)
    if len(extremes):
        # All checks go in one batch, since an expectation costs the same for one row as for thousands.
        [failed] = run_tasks(_failing_rows, [extremes.drop_columns(KEY)], "expectations", holds_lock=True)
        passed[failed] = False
    return extremes.select(KEY).append_column("passed", pa.array(passed))


def _failing_rows(extremes: pa.Table) -> list[int]:
    # The import takes seconds, so it is left to the process that gets this task.
    import great_expectations as gx
    from great_expectations.data_context.types import base

    # A context held in memory: it reads no configuration, writes no file and sends no analytics.
    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=base.ProgressBarsConfig(globally=False),
    )
    source = gx.get_context(project_config=config, mode="ephemeral").data_sources.add_pandas("tailhouse")
    definition = source.add_dataframe_asset("extremes").add_batch_definition_whole_dataframe("extremes")
    expectations = [
        gx.expectations.ExpectColumnPairValuesAToBeGreaterThanB(
            column_A=larger, column_B=smaller, or_equal=True, ignore_row_if="either_value_is_missing"
        )
        for larger, smaller in PAIRS
    ]
    batch = definition.get_batch({"dataframe": extremes.to_pandas()})
    results = batch.validate(gx.ExpectationSuite("inputs", expectations), result_format="COMPLETE").results
    return [row for result in results for row in result.result["unexpected_index_list"]]
