"""Telling a spreadsheet from other files, and reading its tables."""

import re
from pathlib import Path, PurePath
from zipfile import BadZipFile, ZipFile

from ...vocabulary.refusal import Refusal
from .columns import TEMPLATE, key
from .delimited import DELIMITERS, read_delimited
from .table import Table
from .workbook import MOST_UNPACKED, read_workbook

SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods")
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OPEN_DOCUMENT = b"opendocument.spreadsheet"
_RDF_OR_JSON = re.compile(
    r"""(?:\s|\#[^\n\r]*+)*+
    (?: @(?:prefix|base|version)\b | (?:prefix\s+\S*:|base|graph)\s*< | version\s+["'] | <\S | _:
      | \{ | \[\s*(?:[\[\]{"<]|a\s|$) )""",
    re.VERBOSE | re.IGNORECASE,
)


def is_sheet(path: Path, name: str) -> bool:
    head, suffix = _head(path), PurePath(name.lower().removesuffix(".gz")).suffix
    if head.startswith(_ZIP):
        return suffix in SUFFIXES or _OPEN_DOCUMENT in head[:200] or _is_workbook(path)
    # Without its zero bytes and its mark, the ASCII in any Unicode encoding reads alike.
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")
    if _RDF_OR_JSON.match(text):
        return False
    if suffix in SUFFIXES:
        return True
    first = text.lstrip().partition("\n")[0]
    if len({key(cell) for cell in re.split(f"[{DELIMITERS}]", first)} & set(map(key, TEMPLATE))) > 1:
        return True
    return suffix in ("", ".txt") and first[:1] != "#" and ":" not in first and any(d in first for d in DELIMITERS)


def read_tables(path: Path, name: str, code_page: str = "") -> list[Table]:
    """Those that have rows, the main ones first. There is at least one."""
    head = _head(path)
    if head.startswith(_OLD_OFFICE):
        raise Refusal(f"{name} is an old Excel file, or has a password. Save it as XLSX without one, or as CSV.")
    if head.startswith(_ZIP) and _OPEN_DOCUMENT in head[:200]:
        raise Refusal(f"{name} is an OpenDocument sheet. Save it as XLSX or CSV.")
    if path.stat().st_size > MOST_UNPACKED:
        raise Refusal(f"{name} is larger than {MOST_UNPACKED >> 20} MB. Split it into several files.")
    tables = read_workbook(path, name) if head.startswith(_ZIP) else read_delimited(path, name, code_page)
    if not tables:
        raise Refusal(f"{name} is empty.")
    if not (filled := [table for table in tables if table.rows]):
        raise Refusal(f"{name} has headings but no rows beneath them. Fill in a row for each activity.")
    return sorted(filled, key=_is_narrow)


def main_tables(tables: list[Table]) -> list[Table]:
    """A worksheet with a single column, such as a cover, is read only if it is chosen or there is nothing else."""
    return [table for table in tables if not _is_narrow(table)] or tables


def _is_narrow(table: Table) -> bool:
    return len(table.headings) < 2


def _head(path: Path) -> bytes:
    """Empty for a file that cannot be opened, which the RDF reader reports."""
    try:
        with path.open("rb") as file:
            return file.read(1 << 16)
    except OSError:
        return b""


def _is_workbook(path: Path) -> bool:
    try:
        with ZipFile(path) as archive:
            return "xl/workbook.xml" in archive.namelist()
    except (BadZipFile, NotImplementedError, ValueError):  # Also a damaged version number, or name.
        return False
