from tailhouse.readers.layouts.cds import CDS_MEMBERS
from tailhouse.readers.load import read_files


def model(dbt, session):
    """The dated membership of the CDS pool."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), CDS_MEMBERS)
