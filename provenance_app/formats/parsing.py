"""A file as Oxigraph's quads. The content decides the syntax, so a file's name cannot mislead."""

import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from pyoxigraph import Quad, RdfFormat, parse

from ..vocabulary.refusal import Refusal
from .decoding import read_text
from .plain_xml import PlainXml

_READABLE = "Turtle, N-Triples, N-Quads, TriG and RDF/XML can be imported"
_WEB_PAGE = re.compile(r"\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype\s+html|html[\s>])", re.IGNORECASE)
_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"')
# An IRI in angle brackets has no white space, and a root element needs some for its namespaces.
_XML = re.compile(r"\s*<(?:[?!]|rdf:RDF\b|[\w.:-]+\s+[\w.:-]+\s*=)")
_POSITION = re.compile(r"^Parser error (?:at|between) line [^:]*: ")


def parse_file(path: Path, name: str, base_iri: str) -> Iterator[Quad]:
    head = next(read_text(path, name))
    if _WEB_PAGE.match(head):
        raise Refusal(f"{name} is a web page, not RDF. {_READABLE}.")
    if _JSON.match(head):
        raise Refusal(f"{name} is JSON. Only {_READABLE}.")
    return _parse_xml(path, name, base_iri) if _XML.match(head) else _parse_text(path, name, base_iri)


def _parse_xml(path: Path, name: str, base_iri: str) -> Iterator[Quad]:
    xml = PlainXml(read_text(path, name), name)
    try:
        yield from _parse(xml, RdfFormat.RDF_XML, base_iri)
    except SyntaxError as error:
        raise Refusal(f"{name}, line {xml.line}: this is not valid RDF/XML: {_cause(error)}") from error


def _parse_text(path: Path, name: str, base_iri: str) -> Iterator[Quad]:
    """N-Quads includes N-Triples and TriG includes Turtle. They share N-Triples, which may go on for any length.

    So read N-Quads for as long as that works, and then let TriG take over after the statements already given.
    """
    given = 0
    errors = []
    for syntax in (RdfFormat.N_QUADS, RdfFormat.TRIG):
        try:
            for quad in islice(_parse(map(str.encode, read_text(path, name)), syntax, base_iri), given, None):
                given += 1
                yield quad
            return
        except SyntaxError as error:
            errors.append(error)
    # The parser that got further had the right syntax. Where both stop at one place, the file's name has a say.
    if not name.lower().endswith((".nt", ".nq")):
        errors.reverse()
    furthest = max(errors, key=lambda error: (error.lineno or 0, error.offset or 0))
    raise Refusal(f"{name}, line {furthest.lineno}: {_cause(furthest)}{_excerpt(path, name, furthest)}") from furthest


def _cause(error: SyntaxError) -> str:
    cause = _POSITION.sub("", error.msg)[:300].rstrip(".")
    return cause + (". Write a space in an IRI as %20." if "IRI code point ' '" in cause else ".")


def _excerpt(path: Path, name: str, error: SyntaxError) -> str:
    """The text at which the parser stopped."""
    stream = io.BufferedReader(_Stream(map(str.encode, read_text(path, name))))
    with io.TextIOWrapper(stream, "utf-8") as lines:
        line = next(islice(lines, (error.lineno or 1) - 1, None), "")
    start = (error.offset or 1) - 1
    excerpt = "".join(filter(str.isprintable, line[start : start + 160])).strip()
    return f" At column {start + 1}: {excerpt}" if excerpt else ""


def _parse(chunks: Iterable[bytes], syntax: RdfFormat, base_iri: str) -> Iterator[Quad]:
    stream: Any = _Stream(chunks)  # Oxigraph asks for IO[bytes] and calls only `read`.
    return parse(stream, syntax, base_iri=base_iri)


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
