"""The credit estimates."""
