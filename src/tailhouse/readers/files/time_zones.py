"""The day that a timestamp stands for. Midnight in Berlin, written in UTC, falls on the evening before."""

import re
from collections.abc import Iterable, Mapping
from datetime import UTC, date, datetime, time, timedelta, timezone
from zoneinfo import ZoneInfo

from tailhouse.readers.files.declaration import UndeclaredError

CLOCK = re.compile(
    r"[ T](?P<hour>[01]?\d|2[0-3]):(?P<minute>[0-5]\d)(:(?P<second>[0-5]\d)(\.\d+)?)? ?(?P<half>[AP]M)? ?"
    r"(?P<zone>Z|UTC|GMT|(?P<sign>[-+])(?P<hours>[01]\d):?(?P<minutes>[0-5]\d)?)?$",
    re.IGNORECASE,
)
FEWEST_DAYS = 3
# In UTC. Midnight anywhere east of Greenwich is after the first. Exchanges that trade on Sundays close before the
# second, give or take Tel Aviv's odd minutes, and no exchange closes as late as the third.
EARLIEST_MIDNIGHT, SURE_MIDNIGHT, LATEST_CLOSE = time(11), time(15), time(22)
STRAY_SHARE = 0.02


def local_days(dates: Mapping[str, date | None], time_zone: str | None) -> dict[str, date | None]:
    """A file's dates, with its timestamps moved to the declared zone, or to the midnight that they surely stand for."""
    moments = {text: moment for text, day in dates.items() if day and (moment := _moment(text, day))}
    if time_zone:
        zone = ZoneInfo(time_zone)
        return {**dates, **{text: _aware(moment).astimezone(zone).date() for text, moment in moments.items()}}
    if _are_midnights_elsewhere(moments):
        return {**dates, **{text: _nearest_midnight(moment) for text, moment in moments.items()}}
    return dict(dates)


def _moment(text: str, day: date) -> datetime | None:
    if ":" not in text or not (clock := CLOCK.search(text.strip())):
        return None
    hour = int(clock["hour"]) % 12 + 12 * (clock["half"].upper() == "PM") if clock["half"] else int(clock["hour"])
    ahead = timedelta(hours=int(clock["hours"] or 0), minutes=int(clock["minutes"] or 0))
    zone = timezone(-ahead if clock["sign"] == "-" else ahead) if clock["zone"] else None
    return datetime.combine(day, time(hour, int(clock["minute"]), int(clock["second"] or 0)), zone)


def _are_midnights_elsewhere(moments: Mapping[str, datetime]) -> bool:
    """Whether the stamps keep one round hour, and fill the working week only once they are moved to the next day."""
    late = {text: moment for text, moment in moments.items() if moment.time() >= EARLIEST_MIDNIGHT}
    # Summer time moves the hour, and in London moves it to midnight itself.
    minutes = {60 * (moment.hour or 24) + moment.minute + moment.second / 60 for moment in moments.values()}
    if not late or any(minute % 30 for minute in minutes) or max(minutes) - min(minutes) > 60:
        return False
    written = _weekend_share(moment.date() for moment in moments.values())
    moved = _weekend_share(map(_nearest_midnight, moments.values()))
    if written <= STRAY_SHARE < moved:
        return False
    text, first = min(late.items())
    in_utc = first.astimezone(UTC).time() if first.tzinfo else None
    is_a_day_early = moved <= STRAY_SHARE < written and len(moments) >= FEWEST_DAYS
    if in_utc is not None and (in_utc >= SURE_MIDNIGHT or in_utc == time()) and is_a_day_early:
        return True
    if is_a_day_early or (in_utc is not None and in_utc >= LATEST_CLOSE):
        raise UndeclaredError(
            f"a time such as {text} could be midnight in another time zone, which would date every row a day early. "
            "Save its dates without times.",
            "time_zone: <the market's, such as Europe/Berlin, or UTC to keep the days as written>",
        )
    return False


def _weekend_share(days: Iterable[date]) -> float:
    weekdays = [day.weekday() for day in days]
    return sum(weekday > 4 for weekday in weekdays) / len(weekdays)


def _nearest_midnight(moment: datetime) -> date:
    return moment.date() + timedelta(moment.time() >= EARLIEST_MIDNIGHT)


def _aware(moment: datetime) -> datetime:
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
