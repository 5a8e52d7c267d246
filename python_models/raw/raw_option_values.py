from tailhouse.readers.layouts.optionmetrics import OPTION_VALUES
from tailhouse.readers.load import read_files


def model(dbt, session):
    """What comes with option quotes: surfaces, forwards, closes, dividend yields and rates."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), OPTION_VALUES)
