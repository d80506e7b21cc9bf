"""A JSON file one record at a time: the items of a list, one object, or an object on each line."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, NoReturn

from ...vocabulary.refusal import Refusal

DEEPEST_JSON = 128
"""Oxigraph's JSON-LD parser recurses, and ends the process when its stack runs out."""
LARGEST_RECORD = 256 * 2**20
TOO_DEEP = f"the JSON is nested more than {DEEPEST_JSON} deep"

_DECODER = json.JSONDecoder()
_SPACE = re.compile(r"[ \t\r\n]*")
_PUNCTUATION = re.compile(r"[ \t\r\n,:]*")
_CUT_SHORT = "the file ends before the JSON does, so it seems to be cut short"


class Record(NamedTuple):
    value: Any
    text: str
    line: int
    is_listed: bool

    def line_of(self, path: Sequence[str | int]) -> int:
        """Where the value stands that these keys and indexes lead to."""
        position = 0
        for step in path:
            position, index = self._skip(position + 1), 0
            while True:
                key: object = index
                if isinstance(step, str):
                    key, position = self._read(position)
                if key == step:
                    break
                position, index = self._read(position)[1], index + 1
                if self.text[position] in "]}":  # A key that is given twice has led astray.
                    return self.line + self.text.count("\n", 0, position)
            if self.text[position] not in "[{":
                break
        return self.line + self.text.count("\n", 0, position)

    def _read(self, position: int) -> tuple[Any, int]:
        value, end = _DECODER.raw_decode(self.text, position)
        return value, self._skip(end)

    def _skip(self, position: int) -> int:
        return _end(_PUNCTUATION, self.text, position)


def _end(pattern: re.Pattern[str], text: str, position: int) -> int:
    found = pattern.match(text, position)
    return found.end() if found else position


class JsonRecords:
    def __init__(self, chunks: Iterator[str], name: str) -> None:
        self._chunks = chunks
        self._name = name
        self._text = ""
        self._position = 0
        self._line = 1

    def __iter__(self) -> Iterator[Record]:
        while start := self._peek():
            if start == "[":
                yield from self._list()
            else:
                yield self._record(is_listed=False)

    def _list(self) -> Iterator[Record]:
        self._position += 1
        mark = self._peek()
        while mark != "]":
            yield self._record(is_listed=True)
            if (mark := self._peek()) == ",":
                self._position += 1
                self._peek()
            elif mark != "]":
                self._refuse("this is not valid JSON: a comma or ] is missing" if mark else _CUT_SHORT)
        self._position += 1

    def _record(self, is_listed: bool) -> Record:
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._position)
            except json.JSONDecodeError as error:
                # No token spans lines, so more text can only mend a fault in the last line that we have.
                if self._text.find("\n", error.pos) < 0 and self._read_on():
                    continue
                self._advance(error.pos)
                excerpt = "".join(filter(str.isprintable, self._text[error.pos : error.pos + 80].split("\n")[0]))
                cause = f"this is not valid JSON: {error.msg.removesuffix(' at')}, at: {excerpt}"
                self._refuse(cause if error.pos < len(self._text) else _CUT_SHORT)
            except RecursionError:
                self._refuse(TOO_DEEP)
            except ValueError:
                self._refuse("the record that starts here has a number too long to read")
            record = Record(value, self._text[self._position : end], self._line, is_listed)
            self._advance(end)
            return record

    def _peek(self) -> str:
        """The next character that is not white space, or "" at the end."""
        while True:
            self._advance(_end(_SPACE, self._text, self._position))
            if self._position < len(self._text) or not self._read_on():
                return self._text[self._position : self._position + 1]

    def _advance(self, position: int) -> None:
        self._line += self._text.count("\n", self._position, position)
        self._position = position

    def _read_on(self) -> bool:
        """Reads several times what is in hand, so that a long record is not parsed over and over."""
        held = len(self._text) - self._position
        if held > LARGEST_RECORD:
            self._refuse(
                f"one JSON object holds at most {LARGEST_RECORD >> 20} MB. Save the records as a list, or one a line"
            )
        more, size = [], 0
        for chunk in self._chunks:
            more.append(chunk)
            size += len(chunk)
            if size > min(3 * held, LARGEST_RECORD - held):
                break
        if size:
            self._text, self._position = "".join([self._text[self._position :], *more]), 0
        return size > 0

    def _refuse(self, cause: str) -> NoReturn:
        raise Refusal(f"{self._name}, line {self._line}: {cause}.") from None
