from tailhouse.readers.layouts.crsp import CRSP_PRICES
from tailhouse.readers.load import read_files


def model(dbt, session):
    """CRSP's daily and monthly stock files, with whatever a web export joins to them."""
    dbt.config(materialized="raw", event_time="date")
    return read_files(dbt.ref("raw_files"), CRSP_PRICES)
