from tailhouse.readers.layouts.crsp import CRSP_INDEXES
from tailhouse.readers.load import read_files


def model(dbt, session):
    """CRSP's market index returns."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), CRSP_INDEXES)
