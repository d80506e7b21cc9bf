"""Whatever our own parsers are given, only a Refusal comes out."""

import io
import json
import os
import zipfile
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from provenance_app.formats.dates import describe_dates, read_date
from provenance_app.formats.rdf.reading import read_rdf
from provenance_app.formats.sheets.columns import KINDS, ROLES, TEMPLATE
from provenance_app.formats.sheets.conversion import convert
from provenance_app.formats.sheets.mapping import guess, parse_mapping
from provenance_app.formats.sheets.reading import is_sheet, read_tables
from provenance_app.formats.tables import as_xlsx
from provenance_app.formats.written_dates import day_first_in, read_written
from provenance_app.models.notation import OPERATION_FIELDS, read_operation, write_operation
from provenance_app.models.search import Search
from provenance_app.reasoning.relations import RELATIONS
from provenance_app.vocabulary.namespaces import RDF, XSD
from provenance_app.vocabulary.refusal import Refusal
from provenance_app.vocabulary.terms import TRIPLE, literal, n_quad, read_n_quad

THOROUGH = bool(os.environ.get("PROVENANCE_TEST_THOROUGH"))
fuzz = settings(
    max_examples=2500 if THOROUGH else 50,
    derandomize=not THOROUGH,
    database=None,
    deadline=2000 if THOROUGH else None,
    suppress_health_check=list(HealthCheck),
)


def strung(*words, most=8):
    return st.lists(st.sampled_from(words) | st.sampled_from(words) | st.text(max_size=2), max_size=most).map("".join)


DATES = strung(
    *("0", "1", "00", "02", "12", "13", "29", "31", "999", "0000", "1900", "1934", "999999999", "-", "–"),
    *("/", ".", ",", "?", "~", "s", "th", "c.", "bce", "ad", "may", "T24:00", "Z", "²", "٣"),
    *(" ", " to ", "before ", "from ", " century", "1934-05-18", "1/2/1934"),
)
IRIS = st.sampled_from(["urn:a", "urn:b", "", "a b", "_:b", '"a"', TRIPLE, RDF + "langString", XSD + "date"])
KEYS = [
    *("@value", "@language", "@type", "@id", "@context", "@graph", "@list", "@reverse", "@base", "@vocab"),
    *("@container", "@index", "urn:p", "a"),
]
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4) | IRIS | st.sampled_from(KEYS),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=3),
    max_leaves=8,
)
LITERALS = st.fixed_dictionaries(
    {"@value": st.text()}, optional={"@language": strung("en", "-", "--", "ltr", most=3), "@type": IRIS}
)
TRIPLES = st.fixed_dictionaries({"subject": st.just("urn:a"), "predicate": IRIS, "object": IRIS | LITERALS | JSON})
ENCODINGS = st.sampled_from(["utf-8", "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
DECLARED = [
    *("utf-7", "idna", "punycode", "unicode_escape", "raw_unicode_escape", "undefined", "hex", "cp037"),
    *("shift_jis", "iso2022_jp", "latin1"),
]
XML = strung(
    f'<rdf:RDF xmlns:rdf="{RDF}" xmlns="urn:">',
    *("</rdf:RDF>", '<a rdf:about="urn:a">', "</a>", "<p>", "</p>", '<p rdf:parseType="Literal">', '<p xml:lang="-">'),
    *('<!DOCTYPE a [<!ENTITY e "&e;">]>', "&e;", "&#0;", "<![CDATA[", "<!--", r"\ud800", "+2AA-", "é", ".xn--"),
)
TURTLE = strung(
    *("<urn:a>", "<a>", "_:b", '"a"', '"""', "@en", "@en--up", "^^", "<<(", ")>>", "<<", ">>", "{|", "|}"),
    *("~", "[", "]", "(", ")", "{", "}", ";", ",", ".", "#", "\\u0000", "\\ud800", "a", "1e"),
    *(" ", "\n", "\r", "\0", "@prefix : <urn:> .", "<urn:a> <urn:b> ", "<a b>", f'"a"^^<{TRIPLE}>', "\ufeff"),
    most=12,
)
DOCUMENTS = st.one_of(
    TURTLE,
    XML,
    st.builds('<?xml version="1.0" encoding="{}"?>{}'.format, st.sampled_from(DECLARED), XML),
    st.dictionaries(st.sampled_from(KEYS), JSON).map(json.dumps),
)
CELLS = DATES | strung("Scan", "Lab", ";", '"', "\n", "\r", " ", "urn:a", "http://", "@en", "%", ",", most=4)
HEADINGS = st.lists(st.sampled_from([*TEMPLATE, *ROLES, "", "?"]), min_size=1, max_size=5)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzzing") / "file"


class NothingExists:
    fold = staticmethod(str.casefold)

    def has(self, entity):
        return False

    def match(self, family, name, minted):
        return minted, []


@fuzz
@given(DATES, DATES, st.sampled_from([None, True, False]), st.sampled_from(["string", "gYear", "date", "dateTime"]))
def test_dates(text, other, day_first, datatype):
    assert isinstance(describe_dates(*(read_date(literal(one, datatype=XSD + datatype)) for one in (text, other))), str)
    assert day_first_in([text, other]) in (None, True, False)
    with suppress(Refusal):
        span = read_written(text, day_first=day_first)
        assert span.text and all(read_date(t.object) for t in span.triples("urn:a") if "P82" in t.predicate)


@fuzz
@given(st.binary(max_size=40) | st.builds(str.encode, DOCUMENTS, ENCODINGS, st.just("replace")), st.booleans())
def test_files_of_any_kind(path, content, repair):
    path.write_bytes(content)
    with suppress(Refusal):
        if is_sheet(path, "file"):
            assert read_tables(path, "file")
        else:
            for statement in read_rdf(path, source="a", base_iri="https://example.org/", repair_iris=repair):
                assert read_n_quad(n_quad(statement).encode().decode()) == statement


@fuzz
@given(HEADINGS, st.sampled_from(",;\t|"), st.sampled_from(["", "sep=;\n", "sep=\n\n", "Title\n"]), st.data())
def test_sheets_and_their_mappings(path, headings, delimiter, top, data):
    rows = data.draw(st.lists(st.lists(CELLS, min_size=len(headings), max_size=len(headings)), min_size=1, max_size=3))
    path.write_bytes((top + "\n".join(map(delimiter.join, [headings, *rows]))).encode())
    with suppress(Refusal):
        [table] = read_tables(path, "a.csv")
        answers = st.dictionaries(st.sampled_from([cell for row in rows for cell in row]), CELLS, max_size=2)
        parts = {"rows": st.sampled_from(list(KINDS)), "dates": answers, "names": answers, "day_first": st.booleans()}
        mapping = parse_mapping(
            json.dumps(guess(table).as_json() | data.draw(st.fixed_dictionaries({}, optional=parts)))
        )
        if not mapping.misfits(table):
            made = convert(table, mapping, NothingExists(), "https://example.org/", "a")
            assert made.faults or all(all(triple) for triple in made.triples)


@fuzz
@given(st.integers(0, 20), st.integers(0, 3000), st.binary(max_size=3), st.booleans())
def test_damaged_workbooks(path, member, at, noise, is_inside):
    def damaged(content):
        return content[: at % len(content)] + noise + content[at % len(content) + len(noise) :]

    whole = b"".join(as_xlsx(["activity", "dates"], [["Scan", 1934]]))
    with zipfile.ZipFile(io.BytesIO(whole)) as old, zipfile.ZipFile(path, "w") as new:
        for number, name in enumerate(old.namelist()):
            new.writestr(name, damaged(old.read(name)) if number == member % len(old.namelist()) else old.read(name))
    if not is_inside:
        path.write_bytes(whole[:-600] + damaged(whole[-600:]))
    with suppress(Refusal):
        assert not is_sheet(path, "file") or read_tables(path, "file")


@fuzz
@given(st.fixed_dictionaries({"columns": JSON}, optional=dict.fromkeys(["rows", "dates", "names", "day_first"], JSON)))
def test_mappings(data):
    with suppress(Refusal):
        mapping = parse_mapping(json.dumps(data))
        assert parse_mapping(json.dumps(mapping.as_json())) == mapping


@fuzz
@given(st.sampled_from(list(OPERATION_FIELDS)), st.data())
def test_operations(kind, data):
    fitting = {"statement": TRIPLES, "with": TRIPLES, "mode": st.just("contract"), "moves": st.just("object")}
    fields = {name: fitting.get(name, IRIS | st.booleans()) | JSON for name in OPERATION_FIELDS[kind]}
    with suppress(Refusal):
        operation = read_operation({"op": kind} | data.draw(st.fixed_dictionaries({}, optional=fields)))
        assert read_operation(write_operation(operation)) == operation


@fuzz
@given(st.lists(st.tuples(strung(*RELATIONS, "or_", "not_", "q", "class", "when", "since", most=2), IRIS | DATES)))
def test_searches(pairs):
    with suppress(Refusal):
        assert all(condition.relation in RELATIONS for condition in Search.read(pairs).conditions)
