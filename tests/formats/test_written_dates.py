import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from provenance_app.formats.written_dates import UnclearDate, day_first_in, read_written
from provenance_app.vocabulary.refusal import Refusal
from tests.shorthand import shorts, term

READINGS = {
    "1902": ["1902", " [1902] ", "AD 1902"],
    "c. 1620": ["1620~", "c. 1620", "ca.1620", "circa 1620", "c1620", "1620?"],
    "300 BCE": ["300 BC", "300 B.C.E.", "-0299", "300bce"],
    "c. 15000 BCE": ["c. 15,000 BCE"],
    "May 1934": ["1934-05", "may 1934", "5/1934"],
    "18 May 1934": [
        "18 May 1934",
        "May 18th, 1934",
        "1934-05-18",
        "18/05/1934",
        "5/18/1934",
        "1934-05-18 00:00:00",
        "18-May-1934",
    ],
    "1885–1890": ["1885-1890", "1885–90", "1885/1890", "from 1885 to 1890", "between 1885 and 1890"],
    "1731–1732": ["1731–2", "1731-32"],
    "3–5 May 1934": ["3-5 May 1934", "1934-05-03/1934-05-05", "1934-05-03 - 1934-05-05"],
    "May–June 1934": ["May to June 1934"],
    "330–300 BCE": ["330-300 BC"],
    "1920–1929": ["1920s"],
    "1601–1700": ["17th century"],
    "400–301 BCE": ["4th century BCE"],
    "until 1700": ["before 1700"],
    "from 1700": ["after 1700"],
}


@pytest.mark.parametrize(("text", "reading"), [(text, r) for r, texts in READINGS.items() for text in [r, *texts]])
def test_readings(text, reading):
    assert read_written(text).text == reading


@pytest.mark.parametrize(
    ("text", "readings"), [("1731-2", ["February 1731", "1731–1732"]), ("03/04/1799", ["3 April 1799", "4 March 1799"])]
)
def test_what_could_mean_two_things_is_asked_about(text, readings):
    with pytest.raises(UnclearDate) as unclear:
        read_written(text)

    assert unclear.value.readings == readings


def test_a_column_can_settle_the_order():
    assert day_first_in(["03/04/1799", "25/12/1799"]) is True
    assert day_first_in(["03/04/1799", "12/25/1799"]) is False
    assert day_first_in(["25/12/1799", "12/25/1799"]) is day_first_in(["03/04/1799"]) is None
    assert read_written("03/04/1799", day_first=False).text == "4 March 1799"


@pytest.mark.parametrize("text", ["", "soon", "30 February 1900", "1900-1800", "0 BCE", "19340518", "9" * 5000, "٢٠٢٠"])
def test_nonsense_is_refused(text):
    with pytest.raises(Refusal):
        read_written(text)


def test_a_year_gains_no_day():
    assert shorts(read_written("c. 300 BCE").triples(term("span")))[:3] == [
        'span P79 "circa"',
        'span P80 "circa"',
        'span P82a "-0299"^^<http://www.w3.org/2001/XMLSchema#gYear>',
    ]


PIECES = [
    "c. ",
    "~",
    "?",
    "-",
    "–",
    "/",
    ".",
    " ",
    "0",
    "1",
    "2",
    "12",
    "31",
    "1620",
    "1700",
    "may",
    "bce",
    "s",
    "th century",
    "to",
]


@settings(derandomize=True, max_examples=1500, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES), max_size=7).map("".join) | st.text(max_size=12))
def test_any_text_is_read_in_order_or_refused(text):
    try:
        span = read_written(text)
    except Refusal:
        return
    assert span.text
    assert not (span.begin and span.end) or span.begin.earliest <= span.end.latest
