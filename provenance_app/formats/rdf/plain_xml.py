"""XML rewritten as nothing but tags and text, so that Oxigraph's RDF/XML parser can be trusted with it.

On its own that parser accepts a truncated file, gives no line numbers and reads only some entity declarations.
Expat does that part. It fetches nothing.
"""

from collections.abc import Iterable, Iterator
from typing import NoReturn
from xml.parsers import expat

from ...vocabulary.refusal import Refusal

# Entities that abbreviate namespaces make a file a few times longer at most.
_GROWTH = 20
_ALLOWANCE = 1 << 20
_BOMB = "its entities expand to far more text than the file holds"
_CUT_SHORT = "the file ends before the XML does, so it seems to be cut short"
_CAUSES = {
    "no element found": _CUT_SHORT,
    "unclosed token": _CUT_SHORT,
    "unclosed CDATA section": _CUT_SHORT,
    "limit on input amplification factor (from DTD and entities) breached": _BOMB,
}


def escape_text(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def escape_attribute(text: str) -> str:
    return escape_text(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")


class PlainXml:
    """Gives UTF-8 a tag at a time. `line` is where the latest tag stood in the file."""

    def __init__(self, text: Iterable[str], name: str) -> None:
        self.line = 1
        self._text = text
        self._name = name
        self._skipped_lines = 0
        self._room = _ALLOWANCE
        self._characters: list[str] = []
        self._pieces: list[tuple[int, str]] = []
        self._parser = expat.ParserCreate("utf-8")
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = lambda tag: self._add_tag(f"</{tag}>")
        self._parser.CharacterDataHandler = self._add_text
        self._parser.EntityDeclHandler = self._declare_entity
        self._parser.NotStandaloneHandler = lambda: self._refuse(
            "it depends on an external DTD, which is never fetched"
        )

    def __iter__(self) -> Iterator[bytes]:
        for position, chunk in enumerate(self._text):
            if position == 0:  # XML allows no blank line before its declaration, but templates leave one.
                self._skipped_lines = chunk.count("\n", 0, len(chunk) - len(chunk.lstrip()))
            yield from self._feed(chunk if position else chunk.lstrip())
        yield from self._feed("", final=True)

    def _feed(self, chunk: str, final: bool = False) -> Iterator[bytes]:
        self._room += _GROWTH * len(chunk)
        try:
            self._parser.Parse(chunk.encode(), final)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            self._refuse(_CAUSES.get(cause, f"the XML is faulty at column {error.offset + 1}: {cause}"))
        for line, piece in self._pieces:
            self.line = line + self._skipped_lines
            yield piece.encode()
        self._pieces.clear()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        written = "".join([f' {key}="{escape_attribute(value)}"' for key, value in attributes.items()])
        self._add_tag(f"<{tag}{written}>")

    def _add_tag(self, tag: str) -> None:
        self._spend(tag)
        self._pieces.append((self._parser.CurrentLineNumber, escape_text("".join(self._characters)) + tag))
        self._characters.clear()

    def _add_text(self, text: str) -> None:
        self._spend(text)
        self._characters.append(text)

    def _spend(self, text: str) -> None:
        self._room -= len(text)
        if self._room < 0:
            self._refuse(_BOMB)

    def _declare_entity(self, entity: str, _is_parameter: bool, value: str | None, *_: str | None) -> None:
        if value is None:
            self._refuse(f"the entity {entity!r} is external, and nothing is ever fetched. Write its text in the file")

    def _refuse(self, cause: str) -> NoReturn:
        raise Refusal(f"{self._name}, line {self._parser.CurrentLineNumber + self._skipped_lines}: {cause}.") from None
