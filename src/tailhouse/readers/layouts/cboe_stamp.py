"""The trade date of a Cboe download, from the time that the browser wrote on it in its own language."""

import re
import unicodedata
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np

from tailhouse.numerics.nyse_calendar import trading_days
from tailhouse.readers.files.dates import MONTHS

NEW_YORK = ZoneInfo("America/New_York")
OPENING = time(9, 30)

ZONE_HOURS = {
    **{"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7},
    **{"gmt": 0, "utc": 0, "bst": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2, "eest": 3},
    **{"hkt": 8, "sgt": 8, "jst": 9, "aest": 10, "aedt": 11},
}
OFFSET = re.compile(r"(?:gmt|utc) ?([-+])(\d\d?)(?::?(\d\d))?")
CLOCK = re.compile(r"(\d\d?)(?::| h )(\d\d)(?::\d\d)? ?(?:([ap])\.? ?m\b)?")
# With the year first there is one order in every language, whatever marks or short words stand between the numbers.
YEAR_FIRST = re.compile(r"(?<![\d/.-])(\d{4})\D{1,10}(\d\d?)\D{1,10}(\d\d?)(?!\d)")


def download_time(stamp: str) -> datetime | None:
    """The stamp's time in New York, or None if the stamp cannot be read."""
    letters = (letter for letter in unicodedata.normalize("NFKD", stamp.lower()) if not unicodedata.combining(letter))
    try:
        return _moment(unicodedata.normalize("NFC", "".join(letters)).replace("−", "-")).astimezone(NEW_YORK)
    except (ValueError, OverflowError):
        return None


def trade_date(stamp: str) -> date | None:
    """The last session that had opened by the stamp's time, or None if the stamp cannot be read."""
    if not (moment := download_time(stamp)) or moment.date() == date.min:
        return None
    latest = moment.date() - timedelta(moment.time() < OPENING)
    sessions = trading_days()
    place = np.searchsorted(sessions, np.datetime64(latest), side="right")
    return sessions[place - 1].item() if 0 < place < len(sessions) else None


def _moment(text: str) -> datetime:
    zone = _zone(text)
    text = OFFSET.sub(" ", text)
    if not (clock := CLOCK.search(text)):
        raise ValueError("no time of day")
    hour = int(clock[1])
    is_afternoon = clock[3] == "p" or re.search("下午|午後|오후", text)
    if is_afternoon or clock[3] or re.search("上午|午前|오전", text):
        hour = hour % 12 + (12 if is_afternoon else 0)
    return datetime.combine(_day(CLOCK.sub(" ", text)), time(hour, int(clock[2])), zone)


def _zone(text: str) -> tzinfo:
    if offset := OFFSET.search(text):
        ahead = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(ahead if offset[1] == "+" else -ahead)
    for word in re.findall("[a-z]+", text):
        if word == "et":
            return NEW_YORK
        if word in ZONE_HOURS:
            return timezone(timedelta(hours=ZONE_HOURS[word]))
    raise ValueError("no known time zone")


def _day(text: str) -> date:
    if year_first := YEAR_FIRST.search(text):
        return date(*map(int, year_first.groups()))
    # Unpacking fails, as it should, unless each part is there exactly once.
    [month] = [number for number, starts in enumerate(MONTHS, 1) if re.search(rf"\b({starts})", text)]
    [year] = re.findall(r"\b\d{4}\b", text)
    [day] = re.findall(r"\b(\d\d?)(?:st|nd|rd|th|er)?\b", text)
    return date(int(year), month, int(day))
