from tailhouse.readers.layouts.stock_facts import STOCK_FACTS
from tailhouse.readers.load import read_files


def model(dbt, session):
    """Stocks' SIC codes and sectors."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), STOCK_FACTS)
