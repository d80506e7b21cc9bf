"""A spreadsheet as statements, by the mapping that is given, the one that was saved, or the template's."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from django.conf import settings

from ..formats.decoding import UnclearEncoding
from ..formats.noticed import Noticed
from ..formats.sheets.conversion import Conversion, Question, convert
from ..formats.sheets.mapping import NEW, Mapping, follows_template, guess, read_mapping
from ..formats.sheets.reading import is_sheet, main_tables, read_tables
from ..formats.sheets.table import Table
from ..models import KnowledgeBase, SavedMapping
from ..models.matching import Matcher
from ..models.notation import Json
from ..vocabulary.refusal import Refusal
from ..vocabulary.sources import source_iri
from ..vocabulary.terms import Statement

__all__ = ["converted", "is_sheet", "read_sheet", "table_for", "tables_and_mapping"]

_MOST_LISTED = 1000


class NeedsMapping(Refusal):
    remedy = "mappings"


def read_sheet(
    base: KnowledgeBase, path: Path, name: str, source: str, mapping: Json | None, noticed: Noticed
) -> Iterator[Statement]:
    try:
        tables, chosen = tables_and_mapping(path, name, source, read_mapping(mapping) if mapping else Mapping())
    except UnclearEncoding as error:
        raise NeedsMapping(f"{error} Or choose its encoding in a mapping.") from error
    table = table_for(tables, chosen.worksheet)
    if not table:
        titles = ", ".join(f"“{one.worksheet}”" for one in tables)
        if chosen.worksheet:
            raise NeedsMapping(f"{name} has no visible worksheet “{chosen.worksheet}” with rows. It has {titles}.")
        example = json.dumps({"worksheet": tables[0].worksheet}, ensure_ascii=False)
        raise NeedsMapping(f"{name} has several worksheets ({titles}). A mapping says which one to read: {example}.")
    if not chosen.columns:
        headings = ", ".join(heading[:40] for heading in table.headings.values())
        raise NeedsMapping(f"{name} needs a mapping, since its headings are not the template's: {headings}.")
    if misfits := chosen.misfits(table):
        raise NeedsMapping("\n".join(f"{name}: {misfit}" for misfit in misfits))
    result = converted(base, table, chosen, source)
    if lines := [*result.faults, *(_asked(base, question) for question in result.unanswered)]:
        more = [f"There are {len(lines) - _MOST_LISTED:,} more."] if len(lines) > _MOST_LISTED else []
        message = "\n".join([*(f"{name}, {line}" for line in lines[:_MOST_LISTED]), *more])
        raise NeedsMapping(message) if result.unanswered else Refusal(message)
    noticed.is_sheet, noticed.encoding = True, table.encoding
    noticed.worksheet, noticed.other_worksheets = table.worksheet, table.other_worksheets
    graph = source_iri(source)
    return (Statement(*triple, graph) for triple in result.triples)


def converted(base: KnowledgeBase, table: Table, mapping: Mapping, source: str) -> Conversion:
    return convert(table, mapping, Matcher(base, source), settings.BASE_IRI, source)


def table_for(tables: list[Table], worksheet: str) -> Table | None:
    """The one of that title. Where there is nothing else to mean, a mapping also serves a worksheet of another."""
    if named := [table for table in tables if table.worksheet.casefold() == worksheet.casefold()]:
        return named[0]
    main = main_tables(tables)
    return main[0] if len(main) == 1 and not (worksheet and main[0].other_worksheets) else None


def tables_and_mapping(path: Path, name: str, source: str, given: Mapping) -> tuple[list[Table], Mapping]:
    """What the given mapping leaves open is filled in from a saved one or the template's, if there is any."""
    if given.columns:
        return read_tables(path, name, given.encoding), given
    tables, encoding = _in_saved_encoding(path, name, source) if not given.encoding else ([], given.encoding)
    tables = tables or read_tables(path, name, encoding)
    named = table_for(tables, given.worksheet) if given.worksheet else None
    known = _known_mapping([named] if named else tables, source) or given
    return tables, replace(known, encoding=encoding, worksheet=given.worksheet or known.worksheet)


def _in_saved_encoding(path: Path, name: str, source: str) -> tuple[list[Table], str]:
    """The headings by which a mapping is found depend on the encoding, so the source's last one is tried first."""
    saved = SavedMapping.objects.filter(source=source).first()
    if saved and (encoding := saved.mapping.get("encoding")):
        with suppress(UnclearEncoding):
            tables = read_tables(path, name, encoding)
            if SavedMapping.digest(tables[0].headings.values()) == saved.headings:
                return tables, encoding
    return [], ""


def _known_mapping(tables: list[Table], source: str) -> Mapping | None:
    digests = [SavedMapping.digest(table.headings.values()) for table in tables]
    if own := SavedMapping.objects.filter(headings__in=digests, source=source).first():
        mapping = read_mapping(own.mapping)
        fitting = [table for table, digest in zip(tables, digests, strict=True) if digest == own.headings]
        is_renamed = len(fitting) == 1 and mapping.worksheet not in fitting[0].other_worksheets
        return replace(mapping, worksheet=fitting[0].worksheet) if is_renamed else mapping
    if len(main_tables(tables)) > 1:
        return None
    saved = SavedMapping.objects.filter(headings=digests[0]).first()
    other = read_mapping(saved.mapping) if saved else None
    if follows_template(tables[0]):
        return replace(guess(tables[0]), names=other.names if other else {})
    # How one sheet's author wrote dates says nothing of another's.
    return replace(other, day_first=None, dates={}, worksheet=tables[0].worksheet) if other else None


def _asked(base: KnowledgeBase, question: Question) -> str:
    if question.about == "dates":
        return f"{question.where}: “{question.text}” could mean {' or '.join(question.options)}."
    options = [f"“{base.names(entity)}” <{entity}>" for entity in question.options if entity != NEW]
    return f"{question.where}: “{question.text}” could be {', '.join(options)} or something new."
