"""`tailhouse status`. It must start quickly, so it loads no library but DuckDB."""
