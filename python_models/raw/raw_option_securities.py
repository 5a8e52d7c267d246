from tailhouse.readers.layouts.optionmetrics import OPTION_SECURITIES
from tailhouse.readers.load import read_files


def model(dbt, session):
    """OptionMetrics' tickers by secid."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), OPTION_SECURITIES)
