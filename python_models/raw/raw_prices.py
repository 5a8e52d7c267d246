from tailhouse.readers.layouts.prices import PRICES
from tailhouse.readers.load import read_files


def model(dbt, session):
    """Daily closes."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), PRICES)
