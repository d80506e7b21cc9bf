"""Rows of text, with the row of headings found among them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from ...vocabulary.refusal import Refusal
from ..decoding import Encoding
from .columns import IGNORE, key, suggested

MOST_ROWS = 200_000
MOST_COLUMNS = 500
TOP = 40
"""The headings are among this many rows that are not blank."""


class Row(NamedTuple):
    number: int
    """As a spreadsheet program shows it."""
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    worksheet: str
    headings: dict[int, str]
    """By position, for each column that has a heading or a value. No two are alike."""
    rows: list[Row]
    width: int = MOST_COLUMNS
    """A cell beyond this many is a sign of a stray delimiter."""
    encoding: Encoding | None = None
    """A workbook has none."""
    other_worksheets: tuple[str, ...] = ()
    """The titles of all others in its workbook that are hidden or hold anything."""

    def column(self, position: int) -> str:
        return f"column {get_column_letter(position + 1)} ({self.headings[position]})"


def filled_rows(records: Iterable[Sequence[str]], name: str) -> list[Row]:
    rows = []
    for number, record in enumerate(records, 1):
        cells = [cell.strip().strip("\u200b\ufeff").strip() for cell in record]
        if any(cells[MOST_COLUMNS:]):
            raise Refusal(f"{name}, row {number}: a sheet can have at most {MOST_COLUMNS} columns.")
        if any(cells):
            rows.append(Row(number, cells[:MOST_COLUMNS]))
        if len(rows) > MOST_ROWS:
            raise Refusal(f"{name} has more than {MOST_ROWS:,} rows. Split it into several files.")
    return rows


def familiar(row: Row) -> int:
    """How many of its cells read like headings."""
    return sum(len(cell) < 40 and suggested(cell) != IGNORE for cell in row.cells if cell)


def heading_row(rows: Sequence[Row]) -> Row:
    """The first row that is about as wide as the table, since titles are narrower, unless it is plainly another."""
    top = [row for row in rows[:TOP] if not row.cells[0].startswith("# ") or _width(row) > 2] or rows[:1]
    widest = max(map(_width, top))
    first = next(row for row in top if _width(row) > widest * 0.6 or familiar(row) == _width(row) > 1)
    return next((row for row in top if familiar(row) == _width(row) > _width(first)), first)


def _width(row: Row) -> int:
    return len(set(row.cells) - {""})


def table_of(rows: list[Row], worksheet: str = "", *, delimited: bool = False) -> Table:
    head = heading_row(rows)
    # Reports repeat their headings on each page.
    body = [row for row in rows if row.number > head.number and (row.cells != head.cells or len(head.cells) == 1)]
    width = len(head.cells) if delimited else MOST_COLUMNS
    used = {position for row in [head, *body] for position, cell in enumerate(row.cells[:width]) if cell}
    headings, seen = {}, Counter[str]()
    for position in sorted(used):
        text = heading = " ".join(head.cell(position).split()) or f"Column {get_column_letter(position + 1)}"
        while seen[key(heading)]:
            seen[key(text)] += 1
            heading = f"{text} ({seen[key(text)]})"
        seen[key(heading)] += 1
        headings[position] = heading
    return Table(worksheet, headings, body, width)
