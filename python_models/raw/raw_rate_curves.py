from tailhouse.readers.layouts.rate_curves import RATE_CURVES
from tailhouse.readers.load import read_files


def model(dbt, session):
    """Zero yields and swap rates by tenor."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), RATE_CURVES)
