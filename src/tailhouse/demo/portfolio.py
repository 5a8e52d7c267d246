"""The demo's portfolio, which holds only its real series."""

from pathlib import Path

from tailhouse.demo.market import new_file

WEIGHTS = {"^GSPC": "50%", "^IXIC": "25%", "DCOILWTICO": "10%", "CASH": "15%"}


def write(folder: Path) -> None:
    """Half in the S&P 500, a quarter in the NASDAQ Composite, and the rest in oil and cash."""
    lines = ["ticker,weight", *(f"{ticker},{weight}" for ticker, weight in WEIGHTS.items())]
    new_file(folder, "portfolios/example.csv").write_text("\n".join(lines) + "\n")
