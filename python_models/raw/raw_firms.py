from tailhouse.readers.layouts.firms import FIRMS
from tailhouse.readers.load import read_files


def model(dbt, session):
    """Firms' market values and balance sheets."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), FIRMS)
