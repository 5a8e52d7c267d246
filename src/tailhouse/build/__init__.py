"""Building a warehouse: settings, specs, the dbt plugin, publishing and upgrades."""
