"""A file as Oxigraph's quads. The content decides the syntax, so a file's name cannot mislead."""

import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from pyoxigraph import Quad, RdfFormat, parse

from ...vocabulary.refusal import Refusal
from ..decoding import encoding_of, read_text
from ..noticed import Noticed
from .iri_repair import ADVICE, BadTerm, RepairableIri, cause_of, checked
from .json_ld_input import parse_json_ld
from .plain_xml import PlainXml

DEEPEST_TRIPLE_TERM = 8
"""Each level doubles the backslashes of the literal that stands for it."""
TRIPLE_TERMS_TOO_DEEP = f"has triple terms nested more than {DEEPEST_TRIPLE_TERM} deep"

_READABLE = "Turtle, N-Triples, N-Quads, TriG, RDF/XML and JSON-LD can be imported"
_WEB_PAGE = re.compile(r"\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype\s+html|html[\s>])", re.IGNORECASE)
_STRAY_START = re.compile(r"\s*(```|//|/\*)")
# TriG can start with { too, and Turtle with [, but neither goes on like this.
_JSON = re.compile(r"""[\s\[]*+\{\s*(?:["']|\}\s*(?:[,\]]|$))|\s*\[\s*(?:\]\s*$|["\d\[])""")
# An IRI in angle brackets has no white space, and a root element needs some for its namespaces.
_XML = re.compile(r"\s*<(?:[?!]|rdf:RDF\b|[\w.:-]+\s+[\w.:-]+\s*=)")
_REPAIRABLE = re.compile(r"Invalid IRI (?:code point '(?!<|\\[nr]|[\r\n])|percent encoding)")
# Triple terms that open one inside the other, with only comments, IRIs and names between.
_OPENINGS = re.compile(r"""(?:<<\((?:\#[^\r\n]*+|<(?!<\()[^>]*+>?|\\.?|[^<#"'\\)]++)*+)++""")


def parse_file(path: Path, name: str, base_iri: str, repair_iris: bool, noticed: Noticed) -> Iterator[Quad]:
    noticed.encoding = encoding_of(path, name)
    head = next(read_text(path, name, noticed.encoding))
    if _WEB_PAGE.match(head):
        raise Refusal(f"{name} is a web page, not RDF. {_READABLE}.")
    if stray := _STRAY_START.match(head):
        line = stray[0].count("\n") + 1
        raise Refusal(f"{name}, line {line}: neither JSON nor RDF allows {stray[1]}. Remove such comments and fences.")
    if _JSON.match(head):
        return parse_json_ld(read_text(path, name), name, base_iri, repair_iris, noticed)
    return (_parse_xml if _XML.match(head) else _parse_text)(path, name, base_iri, repair_iris)


def _parse_xml(path: Path, name: str, base_iri: str, repair: bool) -> Iterator[Quad]:
    xml = PlainXml(read_text(path, name), name)
    try:
        yield from _parse(xml, RdfFormat.RDF_XML, base_iri, repair)
    except SyntaxError as error:
        raise _refusal(f"{name}, line {xml.line}: this is not valid RDF/XML", error, repair) from error


def _parse_text(path: Path, name: str, base_iri: str, repair: bool) -> Iterator[Quad]:
    """N-Quads includes N-Triples and TriG includes Turtle. They share N-Triples, which may go on for any length.

    So read N-Quads for as long as that works, and then let TriG take over after the statements already given.
    """
    given = 0
    errors = []
    for syntax in (RdfFormat.N_QUADS, RdfFormat.TRIG):
        try:
            for quad in islice(_parse(_shallow(read_text(path, name), name), syntax, base_iri, repair), given, None):
                given += 1
                yield quad
            return
        except SyntaxError as error:
            if isinstance(error, BadTerm):
                error.lineno, error.offset = _find(path, name, error.value)
            errors.append(error)
    # The parser that got further had the right syntax. Where both stop at one place, the file's name has a say.
    if not name.lower().endswith((".nt", ".nq")):
        errors.reverse()
    furthest = max(errors, key=lambda error: (error.lineno or 0, error.offset or 0))
    if not furthest.lineno:
        raise _refusal(name, furthest, repair) from furthest
    raise _refusal(f"{name}, line {furthest.lineno}", furthest, repair, _excerpt(path, name, furthest)) from furthest


def _shallow(chunks: Iterable[str], name: str) -> Iterator[bytes]:
    """Stops triple terms that are nested deep enough to overflow Oxigraph's stack before it sees them."""
    carried = ""
    for chunk in chunks:
        text = carried + chunk
        carried = text[-2:]
        for run in _OPENINGS.finditer(text) if "<<(" in text else ():
            if run[0].count("<<(") > 10 * DEEPEST_TRIPLE_TERM:  # With room for those in comments.
                raise Refusal(f"{name} {TRIPLE_TERMS_TOO_DEEP}.")
            if run.end() == len(text):
                lines, _, last_line = run[0].rpartition("\n")
                carried = "<<(" * lines.count("<<(") + last_line
        yield chunk.encode()


def _refusal(where: str, error: SyntaxError, repair: bool, excerpt: str = "") -> Refusal:
    cause = cause_of(error)
    if not repair and _REPAIRABLE.search(cause):
        return RepairableIri(f"{where}: {cause}. {ADVICE}{excerpt}")
    return Refusal(f"{where}: {cause}.{excerpt}")


def _lines(path: Path, name: str) -> io.TextIOWrapper:
    return io.TextIOWrapper(io.BufferedReader(_Stream(map(str.encode, read_text(path, name)))), "utf-8")


def _find(path: Path, name: str, value: str) -> tuple[int, int] | tuple[None, None]:
    """The line and column at which a value first stands, if it is written out."""
    start = value.partition("\n")[0]
    with _lines(path, name) as lines:
        for number, line in enumerate(lines, 1):
            if start in line:
                return number, line.index(start) + 1
    return None, None


def _excerpt(path: Path, name: str, error: SyntaxError) -> str:
    """The text at which the parser stopped."""
    with _lines(path, name) as lines:
        line = next(islice(lines, (error.lineno or 1) - 1, None), "")
    start = (error.offset or 1) - 1
    excerpt = "".join(filter(str.isprintable, line[start : start + 160])).strip()
    return f" At column {start + 1}: {excerpt}" if excerpt else ""


def _parse(chunks: Iterable[bytes], syntax: RdfFormat, base_iri: str, repair: bool) -> Iterator[Quad]:
    stream: Any = _Stream(chunks)  # Oxigraph asks for IO[bytes] and calls only `read`.
    quads = parse(stream, syntax, base_iri=base_iri, lenient=repair)
    return (checked(quad, repair=True) for quad in quads) if repair else quads


class _Stream(io.RawIOBase):
    """Chunks as a file. It never reads ahead, so whoever makes the chunks knows how far the parser has come."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks = filter(None, chunks)
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        rest = self._rest or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(rest))
        buffer[:size], self._rest = rest[:size], rest[size:]
        return size
