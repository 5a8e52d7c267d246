"""The volatility estimates."""
