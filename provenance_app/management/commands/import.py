from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from ...actions.import_files import import_files
from ...actions.read_files import ImportOptions
from ...formats.sheets.mapping import parse_mapping
from ...models import User
from ...models.notation import Json
from ...vocabulary.terms import Statement
from ..base import ProductCommand, progress


class Command(ProductCommand):
    help = "Commits RDF files and spreadsheets as one revision. Each becomes a source named after its file."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--source", default="", metavar="NAME", help="put them all in one source of this name")
        parser.add_argument("--replace", action="store_true", help="make a source that exists equal to the file")
        parser.add_argument("--restore-removed", action="store_true", help="even what curators removed from it")
        parser.add_argument("--skip-broken", action="store_true", help="go on with the files that can be read")
        parser.add_argument("--repair-iris", action="store_true", help="percent-encode spaces and the like in IRIs")
        parser.add_argument("--mapping", type=Path, metavar="FILE", help="how to read the sheets, as JSON")
        parser.add_argument("--dry-run", action="store_true", help="say what would change, and change nothing")

    def handle(self, *args: Any, files: list[Path], dry_run: bool, **options: Any) -> None:
        chosen = {field.name: options[field.name] for field in fields(ImportOptions) if field.name in options}
        if options["mapping"]:
            chosen["mappings"] = {"": parse_mapping(options["mapping"].read_bytes()).as_json()}
        with progress() as bar:
            task = bar.add_task("Reading")

            def watch(name: str, statements: Iterator[Statement]) -> Iterator[Statement]:
                for count, statement in enumerate(statements):
                    if not count % 10_000:
                        bar.update(task, description=f"Reading {name}: {count:,} statements")
                    yield statement
                bar.update(task, description="Committing")

            result = import_files(User.objects.operator(), files, dry_run=dry_run, watch=watch, **chosen)
        for line in _lines(result.report):
            self.stdout.write(line)
        counts = f"{len(result.delta.added):,} statements added, {len(result.delta.removed):,} removed"
        if result.revision:
            self.stdout.write(f"Committed revision {result.revision.number}: {counts}.")
        else:
            self.stdout.write(f"Dry run: there would be {counts}." if dry_run else "Nothing changed.")


def _quoted(texts: list[str]) -> str:
    return ", ".join(f"“{text}”" for text in texts)


def _encoding_line(read: Json) -> str:
    remedy = 'give --mapping a file such as {"encoding": "windows-1250"}' if read["is_sheet"] else "save it as UTF-8"
    advice = "" if read["basis"] == "chosen" else f" If that is wrong, {remedy}."
    return f"Read {read['file']} as {read['encoding']} ({read['basis']}): {_quoted(read['examples'])}.{advice}"


def _lines(report: Json) -> Iterator[str]:
    if report["dialects"]:
        yield f"Dialects: {'; '.join(report['dialects'])}"
    yield from (f"Skipped: {fault['message']}" for fault in report["skipped"])
    yield from (f"Repaired by percent-encoding: {note}" for note in report["repaired"])
    yield from map(_encoding_line, report["encodings"])
    for book in report["worksheets"]:
        yield (
            f"Read the worksheet “{book['read']}” of {book['file']}, and not {_quoted(book['others'])}. "
            'For another, give --mapping a file such as {"worksheet": "Its title"}.'
        )
    if keys := [f"“{one['key']}” ({one['count']:,})" for one in report["ignored_keys"]]:
        more = f" and {report['more_ignored_keys']:,} more" if report["more_ignored_keys"] else ""
        yield f"Left out, with all under them, JSON keys that no context defines: {', '.join(keys)}{more}"
    if types := [f"“{one['type']}” ({one['count']:,})" for one in report["undefined_types"]]:
        yield f"Kept as classes outside the CRM, JSON types that no context defines: {', '.join(types)}"
    for unknown in report["unknown_terms"]:
        yield f"Not in the CRM: {unknown['term']}" + (f" (nearest: {unknown['nearest']})" if unknown["nearest"] else "")
    yield from (f"{name} is already imported." for name in report["unchanged"])
    if report["held_back"]:
        yield f"Left out {report['held_back']:,} statements that curators removed; --restore-removed brings them back."
    yield from (f"Warning: {warning['message']}" for warning in report["refuted"])
