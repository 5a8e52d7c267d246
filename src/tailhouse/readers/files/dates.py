"""Dates in any usual spelling, with one order of day and month for a whole file."""

import calendar
import re
import unicodedata
from collections.abc import Collection, Mapping
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from typing import Literal

from tailhouse.errors import UserError
from tailhouse.readers.files.declaration import UndeclaredError

Order = Literal["day-first", "month-first"]
ORDERS: tuple[Order, ...] = ("day-first", "month-first")

FIRST_YEAR, LAST_YEAR = 1700, 2200
CENTURY_PIVOT = 50
# Most files of a folder have the same dates, and a century has 26,000 weekdays.
REMEMBERED = 2**16
EXCEL_EPOCH = date(1899, 12, 30)
DAY_NUMBER = re.compile(r"\d{5}(\.\d+)?", re.ASCII)
# Read as Excel's, a quarter such as 19901 and a day of SAS's or Stata's up to 2029 fall before this.
SURE_DAY_NUMBERS = date(1970, 1, 1)
# How each month starts in English, Spanish, Portuguese, French, Italian, German and Dutch, without accents.
MONTHS = (
    *("jan|ene|gen", "fe[bv]", "mar|maa|mrz|mrt", "a[pbv]r", "ma[yig]|mei", "jun|juin|giu"),
    *("jul|juil|lug", "aug|ago|aou", "se[pt]", "o[ckut]t", "nov", "de[cz]|dic"),
)

TIME = re.compile(r"(,? +|t|(?<=[a-z]\d{4}):)\d{1,2}:\d\d.*$")
# A year and a month from columns of their own, perhaps padded or saved as floats; and 202,001 for January 2020.
JOINED_PARTS = re.compile(r"\d{4}(\.0+)?( *- *\d{1,2}(\.0+)?){1,2}")
GROUPED_DIGITS = re.compile(r"\d{3}[,. ']\d{3}|\d\d[,. ']\d{3}[,. ']\d{3}")
WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* +")
EITHER_ORDER = re.compile(r"(\d{1,2})[-/.] ?(\d{1,2})[-/.] ?(\d{4}|\d\d)", re.ASCII)
QUARTERS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})[-/:._ ]*q(?P<quarter>[1-4])",
        r"q(?P<quarter>[1-4])[-/:._ ']*(?P<year>\d{4}|\d\d)",
        r"(?P<quarter>[1-4])q[-/:._ ']*(?P<year>\d{4}|\d\d)",
    )
]
# With the year first there is one order in every language, whatever stands for year, month and day: 2024년 5월 14일.
YEAR_FIRST = r"(?P<year>\d{4})(?:[^\x00-\x7f]+|\.) ?(?P<month>\d\d?)(?:[^\x00-\x7f]+|\.) ?(?P<day>\d\d?)"
SPELLINGS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})[-/.:](?P<month>\d{1,2})[-/.:](?P<day>\d{1,2})",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)?(\.0+)?",
        r"(?P<year>\d{4})[-/:m](?P<month>\d{1,2})",
        r"(?P<month>\d{1,2})[-/](?P<year>\d{4})",
        r"(?P<day>\d{1,2})(st|nd|rd|th)?[-/. ]*(?P<month>[a-z]{3,10})[-/., ]*(?P<year>\d{4}|\d\d)",
        r"(?P<month>[a-z]{3,10})[-/. ]+(?P<day>\d{1,2})(st|nd|rd|th)?[-/, ]+(?P<year>\d{4}|\d\d)",
        r"(?P<year>\d{4})[-/ ](?P<month>[a-z]{3,10})([-/ ](?P<day>\d{1,2}))?",
        r"(?P<month>[a-z]{3,10})\.?[-/ ](?P<year>\d{4}|\d\d)",
        rf"{YEAR_FIRST}(?:[^\x00-\x7f]+|\.)?",
        r"(?P<year>\d{4})[^\x00-\x7f]+ ?(?P<month>\d\d?)[^\x00-\x7f]+",
    )
]


def today() -> date:
    """The latest date that has begun anywhere on Earth."""
    return (datetime.now(UTC) + timedelta(hours=14)).date()


def parse_dates(texts: Collection[str], stated: Order | None, usual: Order | None) -> dict[str, date | None]:
    """Each of a file's distinct date cells as a date, or None. A month gives its first day, and a quarter its last.

    The order is the one `stated` in the file's name, else the one that the dates show, else the layout's `usual` one.
    """
    cleaned = {text: _clean(text) for text in texts}
    order = stated or _settle_order([text for text in cleaned.values() if EITHER_ORDER.fullmatch(text)], usual)
    dates = {text: parse_date(text, order) for text in texts}
    short_years = {day.year % 100 for text, day in dates.items() if day and not re.search(r"\d{4}", text)}
    if {CENTURY_PIVOT - 1, CENTURY_PIVOT} <= short_years:
        raise UserError("its years have two digits and their century is unclear. Save it with four-digit years.")
    return dates


def without_doubtful_numbers(dates: Mapping[str, date | None]) -> dict[str, date | None]:
    """A whole file's dates, less its day numbers if none is late enough to be surely Excel's."""
    numbers = {text: day for text, day in dates.items() if day and DAY_NUMBER.fullmatch(_clean(text))}
    if not numbers or max(numbers.values()) >= SURE_DAY_NUMBERS:
        return dict(dates)
    if 2 * len(numbers) > len(dates):
        raise UserError(
            f"a date such as {min(numbers)} could be a quarter, a month, or a day number of Excel, SAS or Stata. "
            "Save its dates as YYYY-MM-DD."
        )
    return {**dates, **dict.fromkeys(numbers)}


@lru_cache(REMEMBERED)
def parse_date(text: str, order: Order = "month-first") -> date | None:
    """One cell as a date, or None."""
    text = _clean(text)
    if match := EITHER_ORDER.fullmatch(text):
        first, second, year = match.groups()
        return _date(year, second, first) if order == "day-first" else _date(year, first, second)
    if DAY_NUMBER.fullmatch(text):
        return EXCEL_EPOCH + timedelta(int(float(text)))
    for spelling in SPELLINGS:
        if match := spelling.fullmatch(text):
            return _date(match["year"], match["month"], match.groupdict().get("day") or "1")
    for spelling in QUARTERS if "q" in text else ():
        if (match := spelling.fullmatch(text)) and (day := _date(match["year"], str(3 * int(match["quarter"])), "1")):
            return day.replace(day=calendar.monthrange(day.year, day.month)[1])
    return None


def is_date(text: str) -> bool:
    """Whether the cell is a date in either order."""
    return any(parse_date(text, order) for order in ORDERS)


def is_sure_date(text: str) -> bool:
    """Whether the cell is a date by its look alone. A price can look like a day number, or like 2019.05."""
    return len(text) > 3 and not re.fullmatch(r"\d{1,5}([.,]\d*)?|\d+[.,]\d{3}", text) and is_date(text)


@lru_cache(REMEMBERED)
def _clean(text: str) -> str:
    if not text.isascii():
        text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    text = WEEKDAY.sub("", TIME.sub("", text.strip().strip("\"'").lower()))
    if JOINED_PARTS.fullmatch(text):
        return re.sub(r"\.0+| ", "", text)
    return re.sub(r"\D", "", text) if GROUPED_DIGITS.fullmatch(text) else text


def _date(year: str, month: str, day: str) -> date | None:
    full_year = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < CENTURY_PIVOT else 1900)
    try:
        found = date(full_year, int(month) if month.isdigit() else _month_number(month), int(day))
    except ValueError:
        return None
    return found if FIRST_YEAR <= full_year <= LAST_YEAR else None


def _month_number(name: str) -> int:
    return next((number for number, starts in enumerate(MONTHS, start=1) if re.match(starts, name)), 0)


def _settle_order(texts: list[str], usual: Order | None) -> Order:
    readings = {order: [parse_date(text, order) for text in texts] for order in ORDERS}
    pairs = list(zip(texts, *readings.values(), strict=True))
    day_first = sorted(text for text, as_day, as_month in pairs if as_day and not as_month)
    month_first = sorted(text for text, as_day, as_month in pairs if as_month and not as_day)
    if day_first and month_first:
        raise UserError(
            f"it mixes day-first dates ({day_first[0]}) with month-first dates ({month_first[0]}). "
            "Save it again with dates as YYYY-MM-DD."
        )
    if day_first or month_first:
        return "day-first" if day_first else "month-first"
    unclear = sorted(text for text, as_day, as_month in pairs if as_day != as_month)
    if not unclear:
        return "month-first"
    for order, dates in readings.items():
        # Read the other way, a monthly series would be the first twelve days of each January.
        if len(set(dates)) > 12 and all(day.day == 1 for day in dates if day):
            return order
    if usual and "." in unclear[0]:
        return "day-first"
    if usual and not _misreads_months(readings, usual):
        return usual
    raise UndeclaredError(
        f"every date, such as {unclear[0]}, fits both day-first and month-first order. "
        "State the order by putting `day-first` or `month-first` in the file's name.",
        "date_order: <day-first or month-first>",
    )


def _misreads_months(readings: dict[Order, list[date | None]], usual: Order) -> bool:
    """Whether the other order gives months' first days, where the usual one gives a weekend or New Year's Day."""
    [other] = [dates for order, dates in readings.items() if order != usual]
    is_closed = any(day.weekday() > 4 or (day.month, day.day) == (1, 1) for day in readings[usual] if day)
    return is_closed and all(day.day == 1 for day in other if day)
