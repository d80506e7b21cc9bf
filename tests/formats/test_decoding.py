import pytest

from provenance_app.formats.decoding import UnclearEncoding, encoding_of, read_text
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


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "a").write_bytes(content)
        return tmp_path / "a"

    return save


@pytest.mark.parametrize(
    ("text", "code_pages"),
    [
        ("Wałęsa, Łódź, Dąbrowa, Kraków", "windows-1250 iso-8859-2"),
        ("Jiří Dvořák, Čapek, Plzeň, Miloš", "windows-1250 iso-8859-2"),
        ("Wałęsa, Łódź, Dąbrowa, Gdańsk, Śląsk, książka", "ibm852"),
        ("Реставрация иконы, Иван Петров, Москва", "windows-1251 koi8-r ibm866"),
        ("Київ, Львів", "windows-1251"),
        ("Συντήρηση αμφορέα, Άννα, Αθήνα", "windows-1253 iso-8859-7"),
        ("Rīga, Jānis Bērziņš, Kalniņš, Ķekava, glezniecība, pārbaudīšana", "windows-1257"),
        ("Relevé à Liège, François Côté, Zoë Müller", "macintosh ibm850"),
    ],
)
def test_a_code_page_is_recognised_by_its_words(saved, read, text, code_pages):
    for code_page in code_pages.split():
        path = saved(f"name\n{text}\n".encode(code_page))
        assert encoding_of(path, "a")[:2] == (code_page, "recognised")
        assert text_of(read(TURTLE.replace(NOTE, text).encode(code_page))) == text


@pytest.mark.parametrize(
    "text",
    [
        "Søren Kierkegaard, Liège, São Tomé, Peña, Niccolò, Þórður, Sørvágur, Tõnu, Œuvre, Straße",
        "12 m³, 3¼ in, £500, £m, ½ sheet, 20°C, 10×15, ±2 µm, Nº 4, 1ª, note¹",
        "¿Qué? ¡Olé! l´été, col·lecció, d’Été, «sì», Paris–Orléans, Smith¿s",
        "Dèanamh, sèimh, Èirinn, McÉvoy, ÉCOLE, à, È",
        "Liège, Søren, a³b",
        " ".join(f"crème{letter}" for letter in "abcdefghijklmnopqrstuvwxyz") + " a³b c³d",
    ],
)
def test_western_text_stays_western(saved, text):
    path = saved(text.encode("cp1252"))
    assert "".join(read_text(path, "a")) == text and encoding_of(path, "a").basis == "assumed"


@pytest.mark.parametrize(
    ("text", "code_page"), [("שלום עולם, ירושלים", "windows-1255"), ("茶碗の修復, 東京国立博物館", "cp932")]
)
def test_what_is_neither_western_nor_recognised_must_be_chosen(saved, text, code_page):
    path = saved(text.encode(code_page))
    with pytest.raises(UnclearEncoding):
        encoding_of(path, "a")
    assert "".join(read_text(path, "a", encoding_of(path, "a", code_page))) == text


@pytest.mark.parametrize("chosen", ["", "windows-1250"])
def test_damaged_utf8_is_taken_for_no_code_page(saved, chosen):
    with pytest.raises(Refusal, match="line 1: the text is not valid UTF-8"):
        encoding_of(saved("Relevé à Liège, Zoë Müller, café, thé ".encode() + b"\x8e"), "a", chosen)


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
