from datetime import date

import numpy as np
import pyarrow as pa
import pytest

from tailhouse.estimates.options import estimate_densities

STRIKES = np.arange(0.7, 1.3, 0.01)
SMILES = pa.concat_tables(
    pa.table(
        {
            "underlying": [underlying] * len(STRIKES),
            "date": [date(2020, 1, day)] * len(STRIKES),
            "calendar_days": [30.0] * len(STRIKES),
            "moneyness": STRIKES,
            "implied_volatility": [0.1 + day / 100] * len(STRIKES),
        }
    )
    for day in range(1, 7)
    for underlying in ("A", "B")
).combine_chunks()


@pytest.mark.parametrize("batch_rows", [7, len(STRIKES), 100])
def test_batches_may_end_anywhere(batch_rows):
    whole = estimate_densities(SMILES.to_reader(), 0.1).read_all()
    assert whole["status"].to_pylist() == ["ok"] * 12
    assert estimate_densities(SMILES.to_reader(batch_rows), 0.1).read_all().equals(whole)


def test_quotes_are_read_no_sooner_than_they_are_needed():
    batches = iter(SMILES.to_batches(100))
    estimate_densities(pa.RecordBatchReader.from_batches(SMILES.schema, batches), 0.1).read_next_batch()
    assert sum(map(len, batches)) == len(SMILES) - 100
