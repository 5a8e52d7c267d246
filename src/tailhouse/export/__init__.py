"""Writing a table of the warehouse to a file for another program."""

# Each format's name is also its files' suffix.
FORMATS = ("csv", "parquet", "xlsx", "dta", "tex")
# What a LaTeX table can have a column for.
COLUMNS = ("horizon", "measure", "model")
