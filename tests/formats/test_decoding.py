import pytest

from provenance_app.vocabulary.namespaces import RDF
from provenance_app.vocabulary.refusal import Refusal
from provenance_app.vocabulary.terms import read_literal

NOTE = "Écuelle “à oreilles”\n5 €"
TURTLE = f'@prefix : <http://e/> .\n:a :p """{NOTE}""" .\n'
XML = f'<rdf:Description xmlns:rdf="{RDF}" xmlns="http://e/" rdf:about="a">\n<p>{NOTE}</p></rdf:Description>'
WIDE = ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"]


def text_of(statements):
    (statement,) = statements
    return read_literal(statement.object).text


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", *WIDE])
@pytest.mark.parametrize("content", [TURTLE, XML, '<?xml version="1.0" encoding="UTF-8"?>\n' + XML])
def test_every_way_of_saving_gives_the_same_text(read, content, encoding, line_end):
    assert text_of(read(content.replace("\n", line_end).encode(encoding))) == NOTE


@pytest.mark.parametrize(
    ("declared", "actual", "note"),
    [
        ("ISO-8859-1", "cp1252", NOTE),
        ("ISO-8859-7", "iso8859-7", "Αμφορέας"),
        ("Shift_JIS", "shift_jis", "茶碗"),
        ("UTF-16", "utf-8", NOTE),
    ],
)
def test_a_declared_encoding_is_followed_where_it_can_be_true(read, declared, actual, note):
    content = f'<?xml version="1.0" encoding="{declared}"?>' + XML.replace(NOTE, note)
    assert text_of(read(content.encode(actual))) == note


def test_the_first_accent_may_come_late(read):
    assert text_of(read(("# padding\n" * 20_000 + TURTLE).encode("cp1252"))) == NOTE


def test_a_carriage_return_in_a_file_with_plain_line_ends_is_data(read):
    assert text_of(read(TURTLE.replace(NOTE, "one\r\ntwo"))) == "one\r\ntwo"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TURTLE.encode() + ':a :p "é" .'.encode("cp1252"), "line 4: the text is not valid UTF-8"),
        (TURTLE.replace(NOTE, "Икона").encode("cp1251"), "line 2: the text is not valid UTF-8"),
        (TURTLE.encode("utf-16")[:-1], "line 3: the text is not valid UTF-16"),
        (b'<?xml version="1.0" encoding="runes"?><a/>', "'runes' is unknown"),
        (b'<?xml version="1.0" encoding="hex"?><a/>', "'hex' is unknown"),
    ],
)
def test_text_that_would_be_misread_is_refused(read, content, message):
    with pytest.raises(Refusal, match=message):
        read(content)
