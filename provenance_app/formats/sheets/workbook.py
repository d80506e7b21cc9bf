"""XLSX, with each cell as the text that its author saw. No formula is run."""

import re
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import repeat
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.utils import column_index_from_string
from openpyxl.utils.escape import unescape

from ...vocabulary.refusal import Refusal
from .table import Row, Table, filled_rows, table_of

MOST_UNPACKED = 256 * 2**20
_LAST_ROW = 1_048_576
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)"')


def read_workbook(path: Path, name: str) -> list[Table]:
    """A table for each visible worksheet that is not empty."""
    try:
        with ZipFile(path) as archive, warnings.catch_warnings(action="ignore"):
            if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
                raise Refusal(f"{name} unpacks to more than {MOST_UNPACKED >> 20} MB. Split it, or save it as CSV.")
            return _tables(archive, path, name)
    except Refusal:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip, XML and number parsers raise.
        raise Refusal(f"{name} is a damaged workbook ({str(error)[:100]}). Save it again as XLSX or CSV.") from error


def _tables(archive: ZipFile, path: Path, name: str) -> list[Table]:
    tables, titles = [], []
    with path.open("rb") as file:
        values, formulas = (load_workbook(file, True, data_only=only, keep_links=False) for only in (True, False))
        for sheet in values.worksheets:
            if sheet.sheet_state == "hidden":  # A "veryHidden" one is a program's, and its author cannot unhide it.
                titles.append(sheet.title)
            elif sheet.sheet_state == "visible":
                xml = archive.read(sheet._worksheet_path)
                rows = filled_rows(_records(sheet, formulas[sheet.title] if _FORMULA.search(xml) else None), name)
                if rows:
                    table = table_of(rows, sheet.title)
                    _fill_merged(table.rows, xml)
                    tables.append(table)
                    titles.append(sheet.title)
    return [replace(one, other_worksheets=tuple(t for t in titles if t != one.worksheet)) for one in tables]


def _records(sheet: Any, formulas: Any) -> Iterator[list[str]]:
    for one in filter(None, (sheet, formulas)):
        one.reset_dimensions()  # Some programs state them wrongly.
    written = formulas.iter_rows(values_only=True) if formulas else repeat(())
    for _, cells, sources in zip(range(_LAST_ROW), sheet.iter_rows(), written, strict=False):
        texts = list(map(_text, cells))
        for position, source in enumerate(sources):
            if isinstance(source, str) and cells[position].value is None and cells[position].data_type == "n":
                texts[position] = source  # A formula that was saved without its result.
        yield texts


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return str(unescape(value)).encode(errors="replace").decode().replace("\r\n", "\n")
    if isinstance(value, date):
        # Excel turns a typed "May 1934" into the first of May, and only the format says that it had no day.
        shown = re.sub(r'\[.*?\]|".*?"', "", cell.number_format.lower())
        return value.isoformat()[: 10 if "d" in shown or "y" not in shown else 7 if "m" in shown else 4]
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value:.15g}".zfill(len(cell.number_format) if set(cell.number_format) == {"0"} else 0)
    return str(value)


def _fill_merged(rows: list[Row], xml: bytes) -> None:
    """A cell that is merged downwards speaks for each of its rows."""
    numbers = [row.number for row in rows]
    for letters, first, last in _MERGED.findall(xml):
        column = column_index_from_string(letters.decode()) - 1
        covered = rows[bisect_left(numbers, int(first)) : bisect_right(numbers, int(last))]
        if covered and (text := covered[0].cell(column)):
            for row in covered[1:]:
                row.cells.extend([""] * (column + 1 - len(row.cells)))
                row.cells[column] = text
