"""Historical dates, which Python's `datetime` cannot hold: any year, known to the year, month, day or second.

Years are astronomical, as in XML Schema 1.1 and ISO 8601: 0 is 1 BCE and -299 is 300 BCE. The calendar is Gregorian
throughout. A time zone is accepted and ignored, so that a date stays the one that was written.
"""

import calendar
import re
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from ..vocabulary.namespaces import XSD
from ..vocabulary.terms import is_literal, read_literal

Precision = Literal["year", "month", "day", "time"]

# Not `calendar.month_name`, which follows the process's locale.
MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_LAST_SECOND = 24 * 3600 - 1
_DATE = re.compile(
    r"(?P<circa>(?:circa|ca?\.?) ?)?y?(?P<year>-?\d{4,12})(?:-(?P<month>\d\d)(?:-(?P<day>\d\d)"
    r"(?:[T ](?P<hour>\d\d):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:\.\d+)?)?"
    r"(?:[+-](?:0\d|1[0-4])[0-5]\d$)?)?)?)?"  # A zone without its colon would be a range's end, but for the time.
    r"(?:Z|[+-](?:0\d|1[0-4]):[0-5]\d)?(?P<doubt>[~?%])?",
    re.ASCII | re.IGNORECASE,
)
_PRECISION_OF = {
    XSD + "gYear": "year",
    XSD + "gYearMonth": "month",
    XSD + "date": "day",
    XSD + "dateTime": "time",
    XSD + "dateTimeStamp": "time",
}
_FREE_FORM = ("", XSD + "string", "http://id.loc.gov/datatypes/edtf/EDTF", "http://id.loc.gov/datatypes/edtf")


class Day(NamedTuple):
    year: int
    month: int
    day: int


@dataclass(frozen=True)
class HistoricalDate:
    """The days that a written date may mean. `second` counts from midnight where a time was given."""

    earliest: Day
    latest: Day
    precision: Precision
    approximate: bool = False
    second: int = 0

    @property
    def sort_key(self) -> tuple[int, ...]:
        """By start; a year comes before its first month, and that before its first day."""
        return (*self.earliest, self.second, -self.latest.month, -self.latest.day)

    @property
    def text(self) -> str:
        if self.precision == "time" and self.second not in (0, _LAST_SECOND):
            return f"{_circa(self)}{_words(self.earliest, 'day')}, {self.second // 3600:02}:{self.second // 60 % 60:02}"
        if self.precision != "time":
            return _circa(self) + _words(self.earliest, self.precision)
        # A dateTime must have a day, so the first or last moment of an ancient year stands for that year.
        padded = self.earliest.year <= 0 and self.earliest[1:] == ((12, 31) if self.second else (1, 1))
        return _circa(self) + _words(self.earliest, "year" if padded else "day")


def read_date(term: str) -> HistoricalDate | None:
    """The date that a literal gives, or None where it is empty, ill-typed, ambiguous or no date at all."""
    if not is_literal(term):
        return None
    text, _, datatype = read_literal(term)
    written = _DATE.fullmatch(text.strip())
    date = _date(written) if written else None
    if not written or not date:
        return None
    if datatype in _FREE_FORM:  # Without a type to vouch for it, 19340518 is no year.
        return date if date.earliest.year <= 9999 else None
    return date if _PRECISION_OF.get(datatype) == date.precision and not date.approximate else None


def describe_dates(begin: HistoricalDate | None, end: HistoricalDate | None) -> str:
    if begin and begin == end and begin.precision == "time" and begin.earliest.year <= 0:
        return begin.text
    if begin and end:
        return _between(begin, end)
    if begin:
        return f"from {_circa(begin)}{_words(begin.earliest, _starts(begin.earliest))}"
    if end:
        return f"until {_circa(end)}{_words(end.latest, _ends(end.latest))}"
    return ""


def make_date(year: int, month: int | None = None, day: int | None = None) -> HistoricalDate | None:
    """None where the calendar has no such month or day."""
    if month is None:
        return HistoricalDate(Day(year, 1, 1), Day(year, 12, 31), "year")
    if not 1 <= month <= 12:
        return None
    if day is None:
        return HistoricalDate(Day(year, month, 1), Day(year, month, _days_in(year, month)), "month")
    return (
        HistoricalDate(Day(year, month, day), Day(year, month, day), "day")
        if 1 <= day <= _days_in(year, month)
        else None
    )


def _date(written: re.Match[str]) -> HistoricalDate | None:
    date = make_date(int(written["year"]), *(int(part) for part in written.group("month", "day") if part))
    if date is None:
        return None
    first, approximate = date.earliest, bool(written["circa"] or written["doubt"])
    if not written["hour"]:
        return replace(date, approximate=approximate)
    second = int(written["hour"]) * 3600 + int(written["minute"]) * 60 + int(written["second"] or 0)
    if second > _LAST_SECOND + 1:
        return None
    return HistoricalDate(first, first, "time", approximate, min(second, _LAST_SECOND))  # 24:00 ends its day.


def _days_in(year: int, month: int) -> int:
    if month == 2:
        return 29 if calendar.isleap(year) else 28
    return 30 if month in (4, 6, 9, 11) else 31


def _between(begin: HistoricalDate, end: HistoricalDate) -> str:
    first, last = begin.earliest, end.latest
    if first > last:
        return f"{begin.text} – {end.text} (ends before it begins)"
    units = {_starts(first), _ends(last)}
    unit: Precision = "day" if "day" in units else "month" if "month" in units else "year"
    start, finish = _words(first, unit), _words(last, unit)
    if start == finish:
        return (_circa(begin) or _circa(end)) + start
    if first.year == last.year:
        start = str(first.day) if first.month == last.month else start.removesuffix(" " + _year(first.year))
    elif unit == "year" and last.year <= 0:
        start = start.removesuffix(" BCE")
    elif first.year <= 0 < last.year:
        finish += " CE"
    dash = " – " if " " in start or end.approximate else "–"
    return f"{_circa(begin)}{start}{dash}{_circa(end)}{finish}"


def _starts(day: Day) -> Precision:
    """The longest unit that begins on this day."""
    return "day" if day.day > 1 else "month" if day.month > 1 else "year"


def _ends(day: Day) -> Precision:
    return "day" if day.day < _days_in(day.year, day.month) else "month" if day.month < 12 else "year"


def _circa(date: HistoricalDate) -> str:
    return "c. " if date.approximate else ""


def _year(year: int) -> str:
    return str(year) if year > 0 else f"{1 - year} BCE"


def _words(day: Day, precision: Precision) -> str:
    if precision == "year":
        return _year(day.year)
    month = f"{MONTHS[day.month - 1]} {_year(day.year)}"
    return month if precision == "month" else f"{day.day} {month}"
