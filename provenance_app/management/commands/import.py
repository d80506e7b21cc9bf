from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from ...actions.import_files import import_files
from ...models import User
from ...vocabulary.terms import Statement
from ..base import ProductCommand, progress


class Command(ProductCommand):
    help = "Commits RDF files as one revision. Each becomes a source named after its file."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--source", default="", metavar="NAME", help="put them all in one source of this name")
        parser.add_argument("--replace", action="store_true", help="make a source that exists equal to the file")
        parser.add_argument("--dry-run", action="store_true", help="say what would change, and change nothing")

    def handle(self, *args: Any, files: list[Path], source: str, replace: bool, dry_run: bool, **options: Any) -> None:
        with progress() as bar:
            task = bar.add_task("Reading")

            def watch(name: str, statements: Iterator[Statement]) -> Iterator[Statement]:
                for count, statement in enumerate(statements):
                    if not count % 10_000:
                        bar.update(task, description=f"Reading {name}: {count:,} statements")
                    yield statement
                bar.update(task, description="Committing")

            operator = User.objects.operator()
            result = import_files(operator, files, source=source, replace=replace, dry_run=dry_run, watch=watch)
        if result.dialects:
            self.stdout.write(f"Dialects: {'; '.join(result.dialects)}")
        for name in result.unchanged:
            self.stdout.write(f"{name} is already imported.")
        for warning in result.warnings:
            self.stdout.write(f"Warning: {warning.message}")
        counts = f"{len(result.delta.added):,} statements added, {len(result.delta.removed):,} removed"
        if result.revision:
            self.stdout.write(f"Committed revision {result.revision.number}: {counts}.")
        else:
            self.stdout.write(f"Dry run: there would be {counts}." if dry_run else "Nothing changed.")
