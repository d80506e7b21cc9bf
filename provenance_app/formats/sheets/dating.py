"""The dates of a column, which may settle each other's order of day and month."""

import re
from contextlib import suppress

from ...vocabulary.refusal import Refusal
from ..written_dates import UnclearDate, WrittenSpan, day_first_in, read_written
from .mapping import Mapping
from .table import Table

_UNDATED = {"null", "n/a", "na", "n.d.", "n.d", "nd", "undated", "unknown", "none", "?", "-", "–", "—"}


class DateColumn:
    def __init__(self, table: Table, position: int, mapping: Mapping) -> None:
        self._settled = day_first_in({row.cell(position) for row in table.rows})
        self._mapping = mapping

    def readings(self, text: str) -> list[WrittenSpan]:
        """None for an undated cell, and several where neither the column nor the mapping's order decides."""
        if not text or text.lower() in _UNDATED:
            return []
        if re.fullmatch(r"\d{5}(?:\.\d+)?", text):
            raise Refusal(f"“{text}” looks like a spreadsheet's count of days. Format the column as dates.")
        try:
            return [read_written(text, day_first=self._mapping.day_first if self._settled is None else self._settled)]
        except UnclearDate as unclear:
            found = []
            for day_first in (True, False):
                with suppress(Refusal):
                    found.append(read_written(text, day_first=day_first))
            return list(dict.fromkeys(found)) or list(map(read_written, unclear.readings))
