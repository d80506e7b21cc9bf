"""A list as a CSV or XLSX file, in which text stays text and is never run as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from tempfile import TemporaryFile

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell

Row = Sequence[str | int | None]
MOST_XLSX_ROWS = 1_048_575
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def inert(text: str) -> str:
    """CSV has no types, so what a spreadsheet would run gets an apostrophe before it."""
    return "'" + text if text.lstrip()[:1] in tuple("=+-@") or text[:1] in ("\t", "\r") else text


def as_csv(header: Row, rows: Iterable[Row]) -> Iterator[bytes]:
    yield "\ufeff".encode()  # Without it Excel does not read UTF-8.
    lines = chain([header], rows)
    while batch := list(islice(lines, 1000)):
        text = io.StringIO()
        csv.writer(text).writerows([inert(cell) if isinstance(cell, str) else cell for cell in row] for row in batch)
        yield text.getvalue().encode()


def as_xlsx(header: Row, rows: Iterable[Row]) -> Iterator[bytes]:
    book = Workbook(write_only=True)
    sheet = book.create_sheet()

    def cell(value: str | int | None) -> Cell | int | None:
        if not isinstance(value, str):
            return value
        made = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", value))
        made.data_type = "s"
        return made

    for number, row in enumerate(chain([header], rows)):
        if number == MOST_XLSX_ROWS:
            sheet.append(["The list is longer than a sheet can be. Download it as CSV."])
            break
        sheet.append(list(map(cell, row)))
    with TemporaryFile() as file:
        book.save(file)
        file.seek(0)
        yield from iter(lambda: file.read(2**20), b"")
