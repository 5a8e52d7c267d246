import pyarrow as pa

from tailhouse.numerics.nyse_calendar import trading_days


def model(dbt, session):
    """List the exchange's sessions, numbered so that a difference counts trading days."""
    dbt.config(materialized="cached_table")
    days = trading_days()
    return pa.table({"date": days, "session_number": range(len(days))})
