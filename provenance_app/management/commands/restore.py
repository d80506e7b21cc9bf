from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from ...actions.backup import restore
from ...models import User
from ..base import ProductCommand, reporting


class Command(ProductCommand):
    help = "Restores a backup into an empty installation, on SQLite or PostgreSQL."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        with reporting() as report:
            revision = restore(User.objects.operator(), file, report)
        self.stdout.write(f"Restored everything to revision {revision}.")
