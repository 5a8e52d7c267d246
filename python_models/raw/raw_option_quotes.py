from tailhouse.readers.layouts.option_quotes import OPTION_QUOTES
from tailhouse.readers.load import read_files


def model(dbt, session):
    """Option quotes, one row a contract and day."""
    dbt.config(materialized="raw", event_time="date")
    return read_files(dbt.ref("raw_files"), OPTION_QUOTES)
