from typing import Any

from django.core.management.base import CommandParser

from ...actions.redact import redact
from ...models import User
from ..base import ProductCommand, reporting

_LISTED = 20


class Command(ProductCommand):
    help = "Erases an entity from all history and caches. This cannot be undone."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("entity", metavar="IRI")
        parser.add_argument("--reason", default="", help="for the record that it leaves")
        parser.add_argument("--dry-run", action="store_true", help="say what would be erased, and erase nothing")

    def handle(self, *args: Any, entity: str, reason: str, dry_run: bool, **options: Any) -> None:
        with reporting() as report:
            report("Redacting")
            done = redact(User.objects.operator(), entity, reason, dry_run=dry_run)
        if done.revision:
            self.stdout.write(f"Erased {done.statements:,} statements. Revision {done.revision.number} records that.")
        else:
            self.stdout.write(f"Dry run: {done.statements:,} statements would be erased.")
        if done.still_naming:
            self.stdout.write(f"The texts of {len(done.still_naming):,} other entities may name it, and are kept:")
            self.stdout.write("\n".join(done.still_naming[:_LISTED]))
