"""What all commands share: they work on an empty data folder, and a refusal is exit 1 with a plain message."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.core.management.base import CommandParser
from django.db import DatabaseError, InterfaceError, connection
from django.db.migrations.executor import MigrationExecutor
from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from ..store.locks import locked
from ..store.scratch import scratch
from ..vocabulary.refusal import Refusal

_MIGRATION_LOCK = 0x50726F76


def migrate_if_needed() -> None:
    """Under a lock, since commands start side by side, and on PostgreSQL on several machines."""
    shared = connection.vendor == "postgresql"
    with locked(settings.DATA_DIR / "migrate.lock"), connection.cursor() as cursor:
        if shared:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", interactive=False, verbosity=0)
        if shared:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_MIGRATION_LOCK])


@contextmanager
def progress() -> Iterator[Progress]:
    """Shown only on a terminal."""
    columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), TimeElapsedColumn()
    console = Console(stderr=True)
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal, redirect_stdout=False
    ) as p:
        yield p


@contextmanager
def reporting() -> Iterator[Callable[[str], None]]:
    """A function that says, on a terminal, what is being done."""
    with progress() as bar:
        task = bar.add_task("")
        yield lambda note: bar.update(task, description=note)


class ProductCommand(BaseCommand):
    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--force-color",
        "--no-color",
        "--pythonpath",
        "--settings",
        "--verbosity",
        "--version",
    }

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, **kwargs)

        def refuse(message: str) -> NoReturn:
            if parser.called_from_command_line:
                parser.exit(1, f"{parser.format_usage()}{message}\n")
            raise CommandError(message)

        parser.error = refuse  # type: ignore[method-assign]
        return parser

    def run_from_argv(self, argv: list[str]) -> None:
        try:
            with scratch():
                super().run_from_argv(argv)
        except BrokenPipeError:  # As with `export | head`.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(1)
        except (Refusal, OSError) as error:
            sys.exit(str(error))
        except (DatabaseError, InterfaceError) as error:
            sys.exit(f"The database cannot be used: {str(error).strip()}")

    def execute(self, *args: Any, **options: Any) -> str | None:
        migrate_if_needed()
        return super().execute(*args, **options)
