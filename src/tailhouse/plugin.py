"""The dbt-duckdb plugin, under the name that every project's `profiles.yml` gives it."""

from tailhouse.build.plugin import Plugin

__all__ = ["Plugin"]
