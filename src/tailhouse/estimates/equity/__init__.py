"""The equity estimates."""
