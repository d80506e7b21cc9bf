from typing import Any

from django.core.management.commands import shell

from ... import models
from ..base import migrate_if_needed


class Command(shell.Command):
    help = "A Python prompt with Activity, Actor and the other models ready to use."

    def get_auto_imports(self) -> list[str]:
        return [f"{models.__name__}.{name}" for name in models.__all__]

    def handle(self, **options: Any) -> None:
        migrate_if_needed()
        super().handle(**options)
