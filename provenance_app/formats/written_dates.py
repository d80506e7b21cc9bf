"""Dates as historians write them: "c. 1620", "300 BCE", "May 1934", "1885–90", "17th century", "before 1700".

What could mean two things is asked about, never guessed.
"""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ..vocabulary.crm import crm
from ..vocabulary.namespaces import LABEL, TYPE, XSD
from ..vocabulary.refusal import Refusal
from ..vocabulary.terms import Triple, literal
from .dates import MONTHS, HistoricalDate, describe_dates, make_date

CIRCA = "circa"
_LONGEST = 100
_MONTH_NUMBERS = {name.lower()[:n]: i for i, name in enumerate(MONTHS, 1) for n in (3, 4, len(name))}
_DOUBT = re.compile(r"^(?:circa|about|around|approx\.?|ca?\.?|~) ?(?=[-\d]|(?<= )[a-z])|(?<=[\de.]) ?(?:[~?%]|\(\?\))$")
_ERA = re.compile(r" ?(?<![a-z])(?:(?P<before>b\.? ?c\.?(?: ?e\.?)?)|a\.? ?d\.?|c\.? ?e\.?)(?![a-z]) ?")
_ISO = re.compile(r"(-?\d{4,9})[-/.](\d\d?)(?:[-/.](\d\d?)(?:[t ]\d\d?:\d\d[\d:.]*(?: ?[ap]m)?)?)?(?:z|[+-]\d\d:\d\d)?")
_NUMERIC = re.compile(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4})(?: \d\d?:\d\d[\d:]*(?: ?[ap]m)?)?")
_WORDED = re.compile(
    r"(?:(\d\d?)(?:st|nd|rd|th|\.)?[ -](?:of )?)?([a-z]{3,9})\.?[ -](?:(\d\d?)(?:st|nd|rd|th)?,? )?(\d{1,9})"
)
_RANGE = re.compile(r" ?(?:–|—|\.\.| to | until | and |/|-) ?")
_OPEN = re.compile(r"(?P<from>(?:after|from|since) )?(?P<until>(?:before|until|by) )?(?P<rest>.+)")


class UnclearDate(Refusal):
    def __init__(self, text: str, readings: list[str]) -> None:
        super().__init__(f"“{text}” could mean {' or '.join(readings)}. Write it one of those ways.")
        self.readings = readings


@dataclass(frozen=True)
class WrittenSpan:
    """One date is a span that begins and ends with it. An open end is None."""

    begin: HistoricalDate | None
    end: HistoricalDate | None

    @property
    def text(self) -> str:
        return describe_dates(self.begin, self.end)

    def overlaps(self, other: "WrittenSpan") -> bool:
        return not any(a.end and b.begin and a.end.latest < b.begin.earliest for a, b in ((self, other), (other, self)))

    def triples(self, span: str) -> list[Triple]:
        """As a CRM time-span. Each bound keeps its precision, so a year gains no day."""
        found = [Triple(span, TYPE, crm("E52")), Triple(span, LABEL, literal(self.text))]
        for date, bound, qualifier in ((self.begin, "P82a", "P79"), (self.end, "P82b", "P80")):
            if date:
                found.append(Triple(span, crm(bound), date_literal(date)))
                found += [Triple(span, crm(qualifier), literal(CIRCA))] if date.approximate else []
        return found


def date_literal(date: HistoricalDate) -> str:
    year, month, day = date.earliest
    parts = [f"{year:05}" if year < 0 else f"{year:04}", f"{month:02}", f"{day:02}"]
    count, datatype = {"year": (1, "gYear"), "month": (2, "gYearMonth")}.get(date.precision, (3, "date"))
    return literal("-".join(parts[:count]), datatype=XSD + datatype)


def joined(begin: WrittenSpan | None, end: WrittenSpan | None) -> WrittenSpan:
    span = WrittenSpan(begin.begin if begin else None, end.end if end else None)
    if span.begin and span.end and span.begin.earliest > span.end.latest:
        raise Refusal(f"It would end ({span.end.text}) before it begins ({span.begin.text}).")
    return span


def day_first_in(cells: Iterable[str]) -> bool | None:
    """Whether the dates of a column put the day first, where some of them can be read only one way and all agree."""
    found = [(int(m[1]), int(m[2])) for cell in cells for m in _NUMERIC.finditer(_plain(cell[:_LONGEST]))]
    settled = {first > 12 for first, second in found if (first > 12) != (second > 12)}
    return settled.pop() if len(settled) == 1 else None


def read_written(text: str, *, day_first: bool | None = None) -> WrittenSpan:
    plain = _plain(text) if len(text) <= _LONGEST else ""
    try:
        span = _span(plain.removeprefix("between "), day_first)
    except UnclearDate as unclear:
        raise UnclearDate(text.strip(), unclear.readings) from None
    if span is None:
        shown = text.strip()[:_LONGEST]
        raise Refusal(
            f"“{shown}” is not a date. Write one like 1902, May 1934, 18 May 1934, c. 1620, 300 BCE or 1885–1890."
        )
    return span


def _plain(text: str) -> str:
    plain = " ".join(unicodedata.normalize("NFKC", text).lower().replace("−", "-").split())
    return plain.strip("[]") if plain.isascii() or all(c.isascii() or c in "–—" for c in plain) else ""


def _span(text: str, day_first: bool | None) -> WrittenSpan | None:
    one = _one(text, day_first)
    short = _short_range(text)
    if one and short and not re.fullmatch(r".*\d{4}-(0\d|1[0-2])\D*", text):
        raise UnclearDate(text, [one.text, short.text])
    if one or short:
        return one or short
    for dash in _RANGE.finditer(text):
        left, right = text[: dash.start()].removeprefix("from "), text[dash.end() :]
        end = _one(right, day_first)
        begin = end and _one(_completed(left, right), day_first)
        if begin and end:
            return joined(begin, end)
    opened = _OPEN.fullmatch(text)
    if opened and bool(opened["from"]) != bool(opened["until"]) and (one := _one(opened["rest"], day_first)):
        return WrittenSpan(one.begin, None) if opened["from"] else WrittenSpan(None, one.end)
    return None


def _short_range(text: str) -> WrittenSpan | None:
    """Such as 1885–90, and 1731-2."""
    match = re.fullmatch(r"(.*?)(\d{3,4}) ?[-–—/] ?(\d\d?)([~?]?)", text)
    if not match or (last := match[2][: -len(match[3])] + match[3]) <= match[2]:
        return None
    begin, end = _one(match[1] + match[2], None), _one(last + match[4], None)
    return joined(begin, end) if begin and end and begin.begin and begin.begin.precision == "year" else None


def _completed(left: str, right: str) -> str:
    """The start of a range, with what only its end says: "3–5 May 1934", "May–June 1934", "330–300 BCE"."""
    era, plain_right = _ERA.search(right), _ERA.sub("", right)
    if worded := _WORDED.fullmatch(plain_right):
        if re.fullmatch(r"\d\d?", left) and worded[1]:
            left = f"{left} {worded[2]} {worded[4]}"
        elif re.fullmatch(r"(\d\d? )?[a-z]+\.?", left):
            left = f"{left} {worded[4]}"
    return f"{left} bce" if era and era["before"] and not _ERA.search(left) else left


def _one(text: str, day_first: bool | None) -> WrittenSpan | None:
    sure = _DOUBT.sub("", text)
    era = _ERA.search(sure)
    span = _bare(_ERA.sub(" ", sure).strip(), bool(era and era["before"]), day_first)
    if span and span.begin and span.end and sure != text:
        return WrittenSpan(replace(span.begin, approximate=True), replace(span.end, approximate=True))
    return span


def _bare(text: str, is_bce: bool, day_first: bool | None) -> WrittenSpan | None:
    def year_of(number: int) -> int:
        return 1 - number if is_bce else number

    def at(year: str, month: int | None = None, day: int | None = None) -> WrittenSpan | None:
        date = None if is_bce and int(year) < 1 else make_date(year_of(int(year)), month, day)
        return WrittenSpan(date, date) if date else None

    def years(first: int, last: int) -> WrittenSpan:
        return WrittenSpan(*(make_date(year) for year in sorted([year_of(first), year_of(last)])))

    if re.fullmatch(r"-\d{4,9}|\d{1,4}", text) or (is_bce and re.fullmatch(r"\d{1,9}|\d{1,3}(,\d{3}){1,2}", text)):
        return at(text.replace(",", ""))
    if decade := re.fullmatch(r"(\d{2,3}0)'?s", text):
        return years(int(decade[1]), int(decade[1]) + 9)
    if century := re.fullmatch(r"([1-9]\d?)(?:st|nd|rd|th)[ -]c(?:entury|ent\.?|\.)?", text):
        return years(int(century[1]) * 100 - 99, int(century[1]) * 100)
    if iso := _ISO.fullmatch(text):
        return at(iso[1], int(iso[2]), int(iso[3]) if iso[3] else None)
    if month_year := re.fullmatch(r"(\d\d?)[/.](\d{4})", text):
        return at(month_year[2], int(month_year[1]))
    if numeric := _NUMERIC.fullmatch(text):
        first, second = int(numeric[1]), int(numeric[2])
        as_day, as_month = at(numeric[3], second, first), at(numeric[3], first, second)
        if as_day and as_month and as_day != as_month and day_first is None:
            raise UnclearDate(text, [as_day.text, as_month.text])
        return (as_month or as_day) if day_first is False else (as_day or as_month)
    if (worded := _WORDED.fullmatch(text)) and worded[2] in _MONTH_NUMBERS and not (worded[1] and worded[3]):
        day = worded[1] or worded[3]
        if len(worded[4]) > 2 or is_bce:  # "May 34" might be a day, a short year, or the year 34.
            return at(worded[4], _MONTH_NUMBERS[worded[2]], int(day) if day else None)
    return None
