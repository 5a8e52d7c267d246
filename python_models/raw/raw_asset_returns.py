from tailhouse.readers.layouts.asset_returns import ASSET_RETURNS
from tailhouse.readers.load import read_files


def model(dbt, session):
    """Daily and monthly returns of funds or any assets."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), ASSET_RETURNS)
