"""The New York Stock Exchange's calendar."""

from functools import cache

from tailhouse.numerics.arrays import Dates

# Fixed, so that a build does not depend on the day that it runs.
FIRST_DAY, LAST_DAY = "1925-01-01", "2045-12-31"


@cache
def trading_days() -> Dates:
    """Every Monday-to-Friday session, in order. The library leaves out the Saturday sessions held until 1952."""
    # Every reader reaches this module, and few of them need the calendar.
    import exchange_calendars

    return exchange_calendars.get_calendar("XNYS", start=FIRST_DAY, end=LAST_DAY).sessions.to_numpy("datetime64[D]")
