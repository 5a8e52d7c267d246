from tailhouse.readers.layouts.crsp import CRSP_DELISTINGS
from tailhouse.readers.load import read_files


def model(dbt, session):
    """CRSP's delisting tables."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), CRSP_DELISTINGS)
