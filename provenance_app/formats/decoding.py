"""A file's text, the same whichever encoding and line ends it was saved with."""

import codecs
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..vocabulary.refusal import Refusal
from .code_pages import CODE_PAGES, WESTERN, evident, words_in

_CHUNK = 1 << 16
_SAMPLE = 12_000
"""How many bytes of words that are not ASCII a code page is judged by."""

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
# The second byte of an Asian character can be a digit or lie among the ASCII letters.
_WORD = re.compile(rb"[0-9@-\xff]+")


class Encoding(NamedTuple):
    name: str
    basis: str = ""
    """Empty for Unicode and for what the file declares. Otherwise "chosen", "recognised" or "assumed"."""
    examples: tuple[str, ...] = ()
    """A few words as they read in it, by which a person can tell whether it is right."""


class UnclearEncoding(Refusal):
    pass


def read_text(path: Path, name: str, known: Encoding | None = None) -> Iterator[str]:
    """The text in chunks, without a byte-order mark. `name` is how a refusal calls the file.

    Where the first line ends in CR or CRLF, all line ends become LF. In any other file a CR is somebody's data.
    """
    encoding = (known or encoding_of(path, name)).name
    with path.open(encoding=encoding, newline="") as file:
        first_end = re.search(r"[\r\n]", file.read(_CHUNK))
    with path.open(encoding=encoding, newline="" if first_end and first_end[0] == "\n" else None) as file:
        yield file.read(_CHUNK).lstrip("\ufeff")
        yield from iter(partial(file.read, _CHUNK), "")


def encoding_of(path: Path, name: str, chosen: str = "") -> Encoding:
    """One in which the whole file can be read. A chosen code page counts only where the file is not Unicode."""
    with path.open("rb") as file:
        head = file.read(1024)
    if head.startswith(_ARCHIVES) or (head[257:262] == b"ustar" and b"\0" in head):
        raise Refusal(f"{name} is an archive or a document that cannot be read. Pack data files with zip or gzip.")
    stated = _marked(head) or _declared(head, name)
    if not stated and b"\0" in head[:64]:
        raise Refusal(f"{name} is not a text file.")
    line = _first_undecodable_line(path, stated or "utf-8")
    if line is None:
        return Encoding(stated or "utf-8")
    if stated:
        raise Refusal(_invalid(name, line, stated))
    sample, has_utf8_line = _sampled(path)
    if 2 * sum(map(_is_utf8, sample)) > len(sample) and not _is_western(path):  # Any code page would garble it.
        raise Refusal(_invalid(name, line, "utf-8"))
    if chosen:
        if line := _first_undecodable_line(path, chosen):
            raise UnclearEncoding(_invalid(name, line, chosen))
        return Encoding(chosen, "chosen", _examples(sample, chosen))
    if not has_utf8_line and (found := evident(sample)) and not _first_undecodable_line(path, found):
        return Encoding(found, "recognised", _examples(sample, found))
    if _is_western(path):
        return Encoding(WESTERN, "assumed", _examples(sample, WESTERN))
    raise UnclearEncoding(_invalid(name, line, "utf-8"))


def possible_encodings(path: Path) -> list[Encoding]:
    """The code pages in which a file that is not Unicode can be read."""
    sample, _ = _sampled(path)
    readable = (name for name in CODE_PAGES if words_in(sample, name) and not _first_undecodable_line(path, name))
    return [Encoding(name, "chosen", _examples(sample, name)) for name in readable]


def _invalid(name: str, line: int, encoding: str) -> str:
    return f"{name}, line {line}: the text is not valid {encoding.upper()}. Save the whole file as UTF-8."


def _sampled(path: Path) -> tuple[list[bytes], bool]:
    """The first words that are not ASCII, and whether some line with such words is UTF-8."""
    words, size, has_utf8_line = dict[bytes, None](), 0, False
    with path.open("rb") as file:
        for line in (line for line in file if not line.isascii()):
            has_utf8_line = has_utf8_line or _is_utf8(line)
            for word in _WORD.findall(line) if size < _SAMPLE else ():
                if size + len(word) < 2 * _SAMPLE and not word.isascii() and word not in words:
                    words[word] = None
                    size += len(word)
    return list(words), has_utf8_line


def _is_utf8(text: bytes) -> bool:
    return text.decode(errors="ignore").encode() == text


def _examples(sample: list[bytes], code_page: str) -> tuple[str, ...]:
    """Those with the most kinds of doubtful letters, since é and ü are the same in many code pages."""
    words = [word[:30] for word in words_in(sample, code_page)]
    return tuple(sorted(words, key=lambda word: -min(2, len(set(re.findall("[^ -~áäçéëíóöúüß]", word.lower())))))[:3])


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
