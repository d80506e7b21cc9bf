"""Saying how an uploaded sheet is to be read."""

from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from django.db import transaction

from ..formats.archives import unpacked
from ..formats.sheets.mapping import Mapping, guess, read_mapping
from ..formats.sheets.reading import is_sheet, read_tables
from ..formats.sheets.table import Table
from ..models import SavedMapping, Upload, User
from .read_sheet import known_mapping
from .upload import check_own, go_on


@dataclass(frozen=True)
class UploadedSheet:
    name: str
    source: str
    tables: list[Table]
    mapping: Mapping
    """The one in force, or else a guess."""


def open_sheet(user: User, made: Upload, wanted: str = "") -> UploadedSheet | None:
    """The sheet of that name, or without a name the first."""
    check_own(user, made)
    with TemporaryDirectory() as folder:
        for name, path in unpacked(made.copy_to(Path(folder))):
            if wanted in ("", name) and isinstance(path, Path) and is_sheet(path, name):
                tables, source = read_tables(path, name), made.options.get("source", "").strip() or name
                mappings = made.options.get("mappings", {})
                given = mappings.get(name, mappings.get(""))
                mapping = read_mapping(given) if given else known_mapping(tables, source)
                return UploadedSheet(name, source, tables, mapping or guess(tables[0]))
    return None


@transaction.atomic
def map_sheet(user: User, made: Upload, sheet: UploadedSheet, table: Table, mapping: Mapping) -> None:
    """Saves the mapping, and reads the upload again with it."""
    go_on(user, made, mappings={**made.options.get("mappings", {}), sheet.name: mapping.as_json()})
    SavedMapping.objects.update_or_create(
        headings=SavedMapping.digest(table.headings.values()),
        source=sheet.source[:500],
        defaults={"mapping": mapping.as_json(), "saved_by": user},
    )
