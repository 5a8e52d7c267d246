from tailhouse.readers.layouts.crsp import CRSP_NAMES
from tailhouse.readers.load import read_files


def model(dbt, session):
    """CRSP's history of each stock's share type, exchange and industry."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), CRSP_NAMES)
