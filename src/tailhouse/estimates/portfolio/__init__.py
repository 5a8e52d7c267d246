"""The daily risk of assets and portfolios."""
