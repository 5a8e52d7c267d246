from tailhouse.readers.layouts.cds import CDS_QUOTES
from tailhouse.readers.load import read_files


def model(dbt, session):
    """CDS spreads, one row a tenor."""
    dbt.config(materialized="raw", event_time="date")
    return read_files(dbt.ref("raw_files"), CDS_QUOTES)
