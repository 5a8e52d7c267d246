from tailhouse.readers.layouts.series import SERIES
from tailhouse.readers.load import read_files


def model(dbt, session):
    """Named time series, in their publishers' units."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), SERIES)
