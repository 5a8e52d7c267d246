from tailhouse.readers.layouts.macro import MACRO
from tailhouse.readers.load import read_files


def model(dbt, session):
    """Every cell of the research data sets in macro/, and Fama-Bliss prices."""
    dbt.config(materialized="raw")
    return read_files(dbt.ref("raw_files"), MACRO)
