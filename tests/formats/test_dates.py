import pytest

from provenance_app.formats.dates import describe_dates, read_date
from provenance_app.vocabulary.namespaces import XSD
from provenance_app.vocabulary.terms import literal


def term(text, datatype=""):
    return literal(text, datatype=datatype and XSD + datatype)


@pytest.mark.parametrize(
    ("text", "datatype", "shown"),
    [
        ("1934-05-18", "date", "18 May 1934"),
        ("1934-05-18-05:00", "date", "18 May 1934"),
        ("1934-05-18T00:00:00Z", "dateTime", "18 May 1934"),
        ("1934-05-18T24:00:00", "dateTime", "18 May 1934"),
        ("1934-05-18T14:30:05.5+02:00", "dateTime", "18 May 1934, 14:30"),
        ("1934-05-18T14:30:05+0200", "dateTime", "18 May 1934, 14:30"),
        ("1764-02", "gYearMonth", "February 1764"),
        ("1764-05:00", "gYear", "1764"),
        ("-0299-01-01T00:00:00", "dateTime", "300 BCE"),
        ("-0043-03-15", "date", "15 March 44 BCE"),
        ("-15000", "gYear", "15001 BCE"),
        ("0000", "gYear", "1 BCE"),
        ("0000-02-29", "date", "29 February 1 BCE"),
        (" 2019 ", "", "2019"),
        ("1620~", "", "c. 1620"),
        ("c. 1620", "", "c. 1620"),
    ],
)
def test_a_date_in_words(text, datatype, shown):
    assert read_date(term(text, datatype)).text == shown


@pytest.mark.parametrize(
    "value",
    [
        *(term(text, "dateTime") for text in ["", "1935-35-05T00:00:00", "2003-20-3)T23:59:59", "1902-01-01T25:00:00"]),
        *(term(text, "date") for text in ["1900-02-29", "1902", "1902-00-00", "1902-01-01~"]),
        *map(term, ["", "1731-2", "03/04/1799", "19340518", "1885-1890", "spring", "9" * 5000]),
        term("1902", "integer"),
        "http://e/1902",
    ],
)
def test_what_is_not_plainly_a_date_is_not_guessed(value):
    assert read_date(value) is None


def test_dates_sort_by_time_not_by_text():
    ordered = ["-15000", "-0299-01-01T00:00:00", "0000", "1764", "1764-01", "1764-01-01", "1764-01-01T09:00:00"]
    assert sorted(ordered[1::2] + ordered[::2], key=lambda text: read_date(term(text)).sort_key) == ordered


def test_a_year_covers_july_and_february_does_not():
    year, month = read_date(term("1764", "gYear")), read_date(term("1764-02", "gYearMonth"))
    assert (year.earliest, year.latest, year.precision) == ((1764, 1, 1), (1764, 12, 31), "year")
    assert (month.earliest, month.latest, month.precision) == ((1764, 2, 1), (1764, 2, 29), "month")


@pytest.mark.parametrize(
    ("begin", "end", "shown"),
    [
        ("1902-01-01T00:00:00", "1902-12-31T23:59:59", "1902"),
        ("1902-01-01", "1902-01-01", "1 January 1902"),
        ("1934-05-18T00:00:00", "1934-05-18T23:59:59", "18 May 1934"),
        ("1934-05-01", "1934-05-31", "May 1934"),
        ("1934-05-18", "1934-05-20", "18–20 May 1934"),
        ("1934-05-18", "1934-06-20", "18 May – 20 June 1934"),
        ("1934-05", "1934-07", "May–July 1934"),
        ("1934-05", "1935-07", "May 1934 – July 1935"),
        ("1885-01-01", "1890-12-31", "1885–1890"),
        ("1885~", "1890", "c. 1885–1890"),
        ("-0299-01-01", "-0299-12-31", "300 BCE"),
        ("-0299", "-0199", "300–200 BCE"),
        ("-0026", "0014", "27 BCE – 14 CE"),
        ("1902-01-01", None, "from 1902"),
        ("1902-03-04", "", "from 4 March 1902"),
        (None, "1902-12-31", "until 1902"),
        ("1902", "1890", "1902 – 1890 (ends before it begins)"),
        ("", "soon", ""),
        (None, None, ""),
    ],
)
def test_a_span_in_the_fewest_honest_words(begin, end, shown):
    assert describe_dates(*(None if text is None else read_date(term(text)) for text in (begin, end))) == shown
