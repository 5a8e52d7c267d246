from tailhouse.readers.layouts.stock_panel import STOCK_PANEL
from tailhouse.readers.load import read_files


def model(dbt, session):
    """Plain panels of stocks."""
    dbt.config(materialized="raw", event_time="date")
    return read_files(dbt.ref("raw_files"), STOCK_PANEL)
