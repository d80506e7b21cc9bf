"""Saying how an uploaded sheet is to be read."""

from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from django.db import transaction

from ..formats.archives import unpacked
from ..formats.decoding import Encoding, UnclearEncoding, possible_encodings
from ..formats.sheets.mapping import Mapping, guess, read_mapping
from ..formats.sheets.reading import is_sheet
from ..formats.sheets.table import Table
from ..models import SavedMapping, Upload, User
from .read_sheet import table_for, tables_and_mapping
from .upload import check_own, go_on


@dataclass(frozen=True)
class UploadedSheet:
    name: str
    source: str
    tables: list[Table]
    mapping: Mapping
    """The one in force, or else a guess."""
    encodings: list[Encoding]
    """Those to choose from, where it is not Unicode."""
    is_encoding_unclear: bool


def open_sheet(user: User, made: Upload, wanted: str = "", encoding: str | None = None) -> UploadedSheet | None:
    """The sheet of that name, or without a name the first. `encoding` takes the place of its mapping's."""
    check_own(user, made)
    with TemporaryDirectory() as folder:
        for name, path in unpacked(made.copy_to(Path(folder))):
            if wanted in ("", name) and isinstance(path, Path) and is_sheet(path, name):
                mappings = made.options.get("mappings", {})
                given = mappings.get(name, mappings.get("")) or Mapping().as_json()
                mapping = read_mapping(given if encoding is None else given | {"encoding": encoding})
                return _opened(path, name, made.options.get("source", "").strip() or name, mapping)
    return None


def _opened(path: Path, name: str, source: str, given: Mapping) -> UploadedSheet:
    try:
        tables, mapping = tables_and_mapping(path, name, source, given)
    except UnclearEncoding:
        encodings, is_unclear = possible_encodings(path), True
        if not encodings:
            raise
        tables, mapping = tables_and_mapping(path, name, source, replace(given, encoding=encodings[0].name))
    else:
        found, is_unclear = tables[0].encoding, False
        encodings = possible_encodings(path) if found and found.basis else []
    table = table_for(tables, mapping.worksheet)
    if table and mapping.columns:
        mapping = replace(mapping, worksheet=table.worksheet)
    else:
        mapping = replace(guess(table or tables[0]), encoding=mapping.encoding)
    return UploadedSheet(name, source, tables, mapping, encodings, is_unclear)


@transaction.atomic
def map_sheet(user: User, made: Upload, sheet: UploadedSheet, table: Table, mapping: Mapping) -> None:
    """Saves the mapping, and reads the upload again with it."""
    go_on(user, made, mappings={**made.options.get("mappings", {}), sheet.name: mapping.as_json()})
    SavedMapping.objects.update_or_create(
        headings=SavedMapping.digest(table.headings.values()),
        source=sheet.source[:500],
        defaults={"mapping": mapping.as_json(), "saved_by": user},
    )
