import os
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from ...actions.backup import backup
from ...models import User
from ..base import ProductCommand, reporting
from ..whole_file import whole_file


class Command(ProductCommand):
    help = "Writes everything to one file, also while the server is in use."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        os.umask(0o077)  # It holds the hashes of passwords.
        with reporting() as report, whole_file(file) as opened:
            revision = backup(User.objects.operator(), opened, report)
        self.stderr.write(f"Backed up everything to revision {revision}.", style_func=str)
