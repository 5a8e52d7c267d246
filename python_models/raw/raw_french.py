from tailhouse.readers.layouts.french import FRENCH
from tailhouse.readers.load import read_files


def model(dbt, session):
    """Every cell of Kenneth French's tables."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), FRENCH)
