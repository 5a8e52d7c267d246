"""A simulated CRSP daily file at paper scale: 100 million rows from July 1962, a legacy CSV file for each year."""

from pathlib import Path

import duckdb
import numpy as np
import pyarrow as pa

from tailhouse.common.sql_text import literal
from tailhouse.numerics.nyse_calendar import trading_days

ROWS = 100_000_000
FIRST_DAY, LAST_DAY, NEXT_DAY = (np.datetime64(day) for day in ("1962-07-02", "2018-12-13", "2018-12-14"))

# Every draw is a hash of what it is for, so a day can be written without the days before it.
# A seat passes to a new stock every `life` sessions, which gives about as many stocks as CRSP has had.
SCHEMA = """
    create macro draw(a, b) as (hash(hash(a), b) % 1000000 + 0.5) / 1000000;
    create macro shock(u) as
        0.015 * if(abs(u - 0.5) < 0.4, (u - 0.5) / 0.4, sign(u - 0.5) * (5 - 10 * abs(u - 0.5)) ^ -0.35);
    create table seats as
        select seat, 2000 + (5000 * draw(seat, 1))::integer as life, (life * draw(seat, 2))::integer as head_start
        from range({seats}) as seats (seat);
    create table stocks as
        select 10000 + 10 * seat + turn as permno, greatest(turn * life - head_start, 0) as first_session,
            (turn + 1) * life - head_start - 1 as last_session, 5 + 60 * draw(permno, 3) as price,
            (1000 / draw(permno, 4))::bigint as shrout, if(draw(permno, 5) < 0.8, 11, 73) as shrcd,
            1 + (2.9 * draw(permno, 6) ^ 0.7)::integer % 3 as exchcd, if(draw(permno, 7) < 0.2, 6020, 3571) as siccd
        from seats, range(10) as turns (turn)
        where last_session >= 0"""
PRICES = """
    select permno, date, round(price * (1 + 0.3 * sin(permno + session / 200)), 2) * if(luck < 0.03, -1, 1) as prc,
        if(
            session = first_session, 'C', greatest(market + shock(draw(permno, -session)), -0.95)::decimal(9, 6)::text
        ) as ret,
        (1e6 * luck)::integer as vol, shrout
    from (
        select *, draw(-permno, session) as luck
        from (
            select *, unnest(range(greatest(first_session, {first}), least(last_session, {last}) + 1)) as session
            from stocks
        )
    )
    join days using (session)"""
NAMES = """
    select permno, first_day.date as namedt, last_day.date as nameendt, shrcd, exchcd, siccd
    from stocks
    join days as first_day on first_session = first_day.session
    left join days as last_day on last_session = last_day.session"""
DELISTINGS = """
    select permno, date as dlstdt, if(draw(permno, 8) < 0.4, 552, 233) as dlstcd,
        if(draw(permno, 8) < 0.1, null, round(draw(permno, 9) - 0.6, 6)) as dlret
    from stocks join days on last_session = session"""


def write(folder: Path, scale: float) -> None:
    """The history, with its names and delistings. `scale` sets the number of stocks."""
    days = _days()
    years = days[days <= LAST_DAY].astype("datetime64[Y]")
    queries = {"dsenames": NAMES, "dsedelist": DELISTINGS}
    for year in np.unique(years):
        sessions = np.flatnonzero(years == year)
        queries[f"dsf_{year}"] = PRICES.format(first=sessions[0], last=sessions[-1])
    _copy(folder, scale, queries)


def write_next_day(folder: Path, scale: float) -> None:
    """One more file, for the day after the history."""
    session = len(_days()) - 1
    _copy(folder, scale, {f"dsf_{NEXT_DAY}": PRICES.format(first=session, last=session)})


def _days() -> np.ndarray:
    days = trading_days()
    return days[(days >= FIRST_DAY) & (days <= NEXT_DAY)]


def _copy(folder: Path, scale: float, queries: dict[str, str]) -> None:
    target = folder / "stocks" / "simulated"
    target.mkdir(parents=True, exist_ok=True)
    days = _days()
    with duckdb.connect(config={"memory_limit": "2GB"}) as connection:
        connection.register("calendar", pa.table({"date": days, "session": range(len(days))}))
        connection.execute(SCHEMA.format(seats=max(round(scale * ROWS / len(days)), 1)))
        connection.execute("create table days as select *, shock(draw(session, 0)) / 2 as market from calendar")
        for name, query in queries.items():
            connection.execute(f"copy ({query}) to {literal(target / f'{name}.csv')}")
