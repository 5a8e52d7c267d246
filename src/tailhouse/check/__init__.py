"""`tailhouse check`: say what the files hold and what would stop a build, without dbt."""
