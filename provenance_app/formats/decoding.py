"""A file's text, the same whichever encoding and line ends it was saved with."""

import codecs
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..vocabulary.refusal import Refusal

_CHUNK = 1 << 16

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKED = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)["']""")
_ARCHIVES = (b"PK\x03\x04", b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf", b"\x28\xb5\x2f\xfd")
# Python knows these, but no document is saved in them, and they can yield what is not text.
_NOT_FOR_FILES = ("utf-7", "idna", "punycode", "unicode-escape", "raw-unicode-escape")

# Western languages hardly ever have this many such bytes in a row. Cyrillic, Greek and Asian code pages do.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{5}")
_NOT_IN_CP1252 = re.compile(rb"[\x81\x8d\x8f\x90\x9d]")
_UTF8_ACCENT_OR_PUNCTUATION = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x82][\x80-\xbf]")


def read_text(path: Path, name: str) -> Iterator[str]:
    """The text in chunks, without a byte-order mark. `name` is how a refusal calls the file.

    Where the first line ends in CR or CRLF, all line ends become LF. In any other file a CR is somebody's data.
    """
    encoding = _encoding(path, name)
    with path.open(encoding=encoding, newline="") as file:
        first_end = re.search(r"[\r\n]", file.read(_CHUNK))
    with path.open(encoding=encoding, newline="" if first_end and first_end[0] == "\n" else None) as file:
        yield file.read(_CHUNK).lstrip("\ufeff")
        yield from iter(partial(file.read, _CHUNK), "")


def _encoding(path: Path, name: str) -> str:
    """An encoding in which the whole file can be read."""
    with path.open("rb") as file:
        head = file.read(1024)
    if head.startswith(_ARCHIVES) or (head[257:262] == b"ustar" and b"\0" in head):
        raise Refusal(f"{name} is an archive or a document that cannot be read. Pack data files with zip or gzip.")
    stated = _marked(head) or _declared(head, name)
    if not stated and b"\0" in head[:64]:
        raise Refusal(f"{name} is not a text file.")
    line = _first_undecodable_line(path, stated or "utf-8")
    if line is None:
        return stated or "utf-8"
    if not stated and _is_western(path):
        return "cp1252"
    expected = (stated or "utf-8").upper()
    raise Refusal(f"{name}, line {line}: the text is not valid {expected}. Save the whole file as UTF-8.")


def _marked(head: bytes) -> str:
    """The encoding that a byte-order mark gives, or that the zero bytes of wide characters give away."""
    for encoding in _MARKED:
        if head.startswith("\ufeff".encode(encoding)):
            return encoding
    for encoding in _MARKED[:-1]:
        if re.match(r"[\t\n\r -~]{2}", head.decode(encoding, "replace")):
            return encoding
    return ""


def _declared(head: bytes, name: str) -> str:
    """The encoding that an XML declaration gives, unless it is the Unicode one that editors leave in by mistake."""
    declaration = _DECLARATION.match(head)
    if not declaration:
        return ""
    label = declaration[1].decode()
    try:
        "<".encode(label)  # Unlike a look-up, this also turns away codecs that are not text encodings.
    except (LookupError, UnicodeError):
        raise Refusal(f"{name}, line 1: the encoding {label!r} is unknown. Save the file as UTF-8.") from None
    encoding = codecs.lookup(label).name
    if encoding in _NOT_FOR_FILES:
        raise Refusal(f"{name}, line 1: the encoding {label!r} cannot be read. Save the file as UTF-8.")
    if encoding.startswith(("utf-8", "utf-16", "utf-32", "ascii")):
        return ""
    # As browsers do: files that say Latin-1 hold Windows' quotation marks and euro signs, not control codes.
    return "cp1252" if encoding == "iso8859-1" else encoding


def _first_undecodable_line(path: Path, encoding: str) -> int | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    with path.open("rb") as file:
        try:
            while chunk := file.read(_CHUNK):
                line += decoder.decode(chunk).count("\n")
            decoder.decode(b"", final=True)
        except UnicodeDecodeError as error:
            return line + error.object[: error.start].decode(encoding, "replace").count("\n")
    return None


def _is_western(path: Path) -> bool:
    """Whether the file is plausibly Latin-1 or cp1252, rather than another code page or damaged UTF-8."""
    with path.open("rb") as file:
        signs = (_NOT_WESTERN, _NOT_IN_CP1252, _UTF8_ACCENT_OR_PUNCTUATION)
        return not any(sign.search(line) for line in file if not line.isascii() for sign in signs)
