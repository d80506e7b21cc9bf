"""Backup and restore: every table in one zip file, in a form that SQLite and PostgreSQL share.

The file names the migrations that it was made under. Restoring goes back to those, loads it, and migrates forward.
"""

import json
import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.apps import apps
from django.apps.registry import Apps
from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.core.management.color import no_style
from django.db import IntegrityError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from ..models import Change, KnowledgeBase, Role, User
from ..models.journal import JOURNAL
from ..vocabulary.refusal import Conflict, Refusal
from .permission import require
from .verify import Report, journal_faults

FORMAT = 1
_MANIFEST = "provenance-curator.json"
_APPS = ("provenance_app", "knox")
_LEFT_OUT = ("worker", "textindex", "user_groups", "user_user_permissions")
"""What belongs to running processes, what is rebuilt, and what Django has but we do not use."""
_BATCH_BYTES = 8 * 2**20


def backup(user: User, file: IO[bytes], report: Report = lambda note: None) -> int:
    """The revision that it holds. Others go on reading and writing meanwhile."""
    require(user, Role.ADMIN)
    migrations = [node for node in MigrationExecutor(connection).loader.graph.leaf_nodes() if node[0] in _APPS]
    with _one_moment(), ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        head, columns = JOURNAL.head().number, {}
        for model in _tables(apps):
            report(f"Writing {model._meta.verbose_name_plural}")
            names = columns[model._meta.label_lower] = [field.attname for field in model._meta.concrete_fields]
            rows = model._base_manager.order_by("pk").values_list(*names).iterator(chunk_size=20)
            with archive.open(f"{model._meta.label_lower}.jsonl", "w", force_zip64=True) as member:
                member.writelines(json.dumps(row, default=_as_text).encode() + b"\n" for row in rows)
        made = {"format": FORMAT, "made_at": timezone.now().isoformat(), "revision": head}
        archive.writestr(_MANIFEST, json.dumps({**made, "migrations": migrations, "columns": columns}))
    return head


def restore(user: User, path: Path, report: Report = lambda note: None) -> int:
    """Only into an empty installation, whole or not at all."""
    require(user, Role.ADMIN)
    if Change.objects.exists() or User.objects.people().exists():
        raise Conflict("This installation is not empty. Restore into a new data folder or database.")
    try:
        with ZipFile(path) as archive:
            manifest = json.loads(archive.read(_MANIFEST))
            with _as_of(manifest) as then, transaction.atomic():
                _load(archive, manifest["columns"], then, report)
                if fault := next(journal_faults(report), None) if then is apps else None:
                    raise Refusal(f"{path} is damaged. {fault}")
    except (BadZipFile, zlib.error, EOFError, LookupError, TypeError, ValueError) as error:
        raise Refusal(f"{path} is not a backup, or is damaged: {error}") from error
    except (FieldDoesNotExist, ValidationError, IntegrityError) as error:
        raise Refusal(f"{path} holds rows that do not fit together: {error}") from error
    report("Building this machine's snapshot")
    return KnowledgeBase.latest().revision


def _tables(registry: Apps) -> list[type[models.Model]]:
    every = (model for app in _APPS for model in registry.get_app_config(app).get_models(include_auto_created=True))
    return [model for model in every if model._meta.model_name not in _LEFT_OUT]


def _as_text(value: object) -> str:
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


@contextmanager
def _one_moment() -> Iterator[None]:
    """Not Django's transaction, which on SQLite would make writers wait."""
    is_sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED" if is_sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


@contextmanager
def _as_of(manifest: dict[str, Any]) -> Iterator[Apps]:
    """The tables, and the models, as they were when the backup was made."""
    executor, then = MigrationExecutor(connection), [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] > FORMAT or not all(node in executor.loader.graph.nodes for node in then):
        raise Refusal("This backup was made by a later version of Provenance Curator. Upgrade first.")
    latest = executor.loader.graph.leaf_nodes()
    if set(then) <= set(latest):
        yield apps
        return
    try:
        yield executor.migrate(then).apps
    finally:
        MigrationExecutor(connection).migrate(latest)


def _load(archive: ZipFile, columns: dict[str, list[str]], registry: Apps, report: Report) -> None:
    """By plain SQL, since saving a model would stamp it with the present time."""
    tables, quote = _tables(registry), connection.ops.quote_name
    with connection.cursor() as cursor:
        for model in tables:
            cursor.execute(f"DELETE FROM {quote(model._meta.db_table)}")
        for model in tables:
            report(f"Reading {model._meta.verbose_name_plural}")
            known = {field.attname: field for field in model._meta.concrete_fields}
            fields = [known[name] for name in columns[model._meta.label_lower]]
            names, marks = ", ".join(quote(field.column or "") for field in fields), ", ".join(["%s"] * len(fields))
            with archive.open(f"{model._meta.label_lower}.jsonl") as member:
                while lines := member.readlines(_BATCH_BYTES):
                    rows = [
                        [_stored(f, value) for f, value in zip(fields, json.loads(line), strict=True)] for line in lines
                    ]
                    cursor.executemany(f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES ({marks})", rows)
        for statement in connection.ops.sequence_reset_sql(no_style(), tables):
            cursor.execute(statement)
    connection.check_constraints()


def _stored(field: models.Field, value: Any) -> Any:
    value = b64decode(value) if isinstance(field, models.BinaryField) else field.to_python(value)
    return field.get_db_prep_save(value, connection)
