"""Great Expectations' verdicts on the extremes of the vendors' monthly profiles."""

from typing import Any

import great_expectations as gx
import numpy as np
import pyarrow as pa
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)

KEY = ["suite", "subject", "expectation"]
# In each pair, the first must be at least the second.
PAIRS = [("lowest", "min_value"), ("max_value", "highest")]


def judge_extremes(extremes: pa.Table) -> pa.Table:
    """Whether each check's lowest and highest values lie within its limits. A side without a limit is null."""
    passed = np.ones(len(extremes), dtype=bool)
    if len(extremes):
        # All checks go in one batch, since an expectation costs the same for one row as for thousands.
        batch = _batch_definition().get_batch({"dataframe": extremes.drop_columns(KEY).to_pandas()})
        expectations = [
            gx.expectations.ExpectColumnPairValuesAToBeGreaterThanB(
                column_A=larger, column_B=smaller, or_equal=True, ignore_row_if="either_value_is_missing"
            )
            for larger, smaller in PAIRS
        ]
        for result in batch.validate(gx.ExpectationSuite("inputs", expectations), result_format="COMPLETE").results:
            passed[result.result["unexpected_index_list"]] = False
    return extremes.select(KEY).append_column("passed", pa.array(passed))


def _batch_definition() -> Any:
    """A context held in memory: it reads no configuration, writes no file and sends no analytics."""
    config = DataContextConfig(
        store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=ProgressBarsConfig(globally=False),
    )
    source = gx.get_context(project_config=config, mode="ephemeral").data_sources.add_pandas("tailhouse")
    return source.add_dataframe_asset("extremes").add_batch_definition_whole_dataframe("extremes")
