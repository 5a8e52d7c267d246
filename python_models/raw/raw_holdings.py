from tailhouse.readers.layouts.holdings import HOLDINGS
from tailhouse.readers.load import read_files


def model(dbt, session):
    """The holdings of the user's portfolios."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), HOLDINGS)
