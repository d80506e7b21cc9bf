"""CSV, with whichever delimiter it was saved."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ...vocabulary.refusal import Refusal
from ..decoding import encoding_of, read_text
from .table import TOP, Row, Table, familiar, filled_rows, heading_row, table_of

DELIMITERS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\r?\n', re.IGNORECASE)
_FENCED = re.compile(r"\s*```\w*\r?\n(.*\n)```\s*", re.DOTALL)
_SAMPLE = 60_000


def read_delimited(path: Path, name: str, code_page: str) -> list[Table]:
    encoding = encoding_of(path, name, code_page)
    text = "".join(read_text(path, name, encoding)).rstrip("\x1a")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise Refusal(f"{name}, line {line}: there is a NUL character, so the file is damaged or is not text.")
    if fenced := _FENCED.fullmatch(text):  # Copied from a Markdown page.
        text = fenced[1]
    if (declared := _DECLARED.match(text)) and declared[1] not in '"\r ':
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(DELIMITERS, key=lambda one: _fit(text[:_SAMPLE], one))
    rows = filled_rows(_records(text, delimiter, name), name)
    return [replace(table_of(rows, delimited=True), encoding=encoding)] if rows else []


def _fit(sample: str, delimiter: str) -> tuple[bool, int, int]:
    """The csv module's own sniffer is misled by titles, and by semicolons between names."""
    records = csv.reader(io.StringIO(sample, newline=None), delimiter=delimiter, skipinitialspace=True)
    rows = [Row(number, cells) for number, cells in enumerate(records) if any(cells)][:TOP]
    if not rows:
        return False, 0, 0
    head = heading_row(rows)
    alike = sum(len(row.cells) == len(head.cells) for row in rows)
    return len(head.cells) > 1 and familiar(head) > 0, familiar(head), alike * (len(head.cells) - 1)


def _records(text: str, delimiter: str, name: str) -> Iterator[list[str]]:
    count = 0
    try:
        for record in csv.reader(
            io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True, strict=True
        ):
            count += 1
            yield record
    except csv.Error as error:
        cause = "a quotation mark is not closed, or text follows the closing one"
        if "field limit" in str(error):
            cause = f"a cell has more than {csv.field_size_limit():,} characters, or a quotation mark is not closed"
        raise Refusal(f"{name}, row {count + 1}: {cause}.") from error
