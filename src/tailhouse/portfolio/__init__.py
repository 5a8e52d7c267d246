"""The daily risk of any asset or portfolio, its split among the holdings, and its backtests."""
