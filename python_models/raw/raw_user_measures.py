from tailhouse.readers.layouts.user_measures import USER_MEASURES
from tailhouse.readers.load import read_files


def model(dbt, session):
    """The values of users' own measures."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), USER_MEASURES)
