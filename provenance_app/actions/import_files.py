"""Import, from the command line: commit files as one revision, each as a source of its own."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

from django.db import transaction
from django.utils.text import Truncator

from ..models import Change, KnowledgeBase, Revision, Role, SourceVersion, User
from ..models.journal import JOURNAL
from ..models.notation import Json, write_effects
from ..models.record import Record
from ..reasoning.effects import Effects
from ..reasoning.operations import Caution
from ..vocabulary.delta import Delta
from ..vocabulary.refusal import Forbidden, Refusal
from . import refuted
from .commit import on_the_head
from .import_plan import plan, report
from .permission import require
from .read_files import ImportOptions, Watcher, distinct_names, read_files

DEMO = "Demo"
_FACTS_LISTED = 1000
"""A command does not wait to list the facts that follow from more statements than this; history can, on request."""
_REMEDIES = {
    "repair_iris": "--repair-iris goes on with the repaired addresses.",
    "mappings": "Give --mapping FILE, or map the columns once in the browser.",
}


@dataclass(frozen=True)
class Imported:
    delta: Delta
    report: Json
    revision: Revision | None = None

    @property
    def warnings(self) -> list[Caution]:
        return [Caution(**warning) for warning in self.report["refuted"]]


class _NothingToCommit(Exception):
    pass


def import_files(
    user: User,
    paths: Sequence[Path],
    *,
    dry_run: bool = False,
    watch: Watcher = lambda name, statements: statements,
    **chosen: Any,
) -> Imported:
    """`chosen` are fields of ImportOptions."""
    require(user, Role.REVIEWER)
    if not user.may_skip_review:
        raise Forbidden("An import must be reviewed.")
    options = ImportOptions(**chosen)
    read = read_files(KnowledgeBase.latest(), distinct_names(paths), options, watch)
    if not read.sources or (read.faults and not options.skip_broken):
        advice = sorted({_REMEDIES[fault.remedy] for fault in read.faults if fault.remedy in _REMEDIES})
        advice += ["--skip-broken goes on with the other files."] if read.sources else []
        raise Refusal(
            "\n".join([*(fault.message for fault in read.faults), " ".join(["Nothing was imported.", *advice])])
        )
    result = Imported(Delta(), {})

    def attempt(base: KnowledgeBase) -> Revision:
        nonlocal result
        planned = plan(base, read, options)
        delta = planned.delta
        result = Imported(delta, report(base, read, planned) | read.report())
        if dry_run or not delta:
            raise _NothingToCommit
        effects = Effects(base.facts, base.facts.after(delta), delta, {}, tuple(result.warnings), _FACTS_LISTED)
        summary, returning = write_effects(effects, base.revision), refuted.returning(effects)
        record = Record(base.snapshot.mark, base.facts.statements, delta)
        with transaction.atomic():
            title = Truncator("Import " + ", ".join(planned.contents)).chars(200)
            revision = record.append(
                Change.objects.create(title=title, author=user, state=Change.State.COMMITTED), summary
            )
            refuted.remember(revision, (), returning)
            SourceVersion.note(revision, planned.contents)
        return revision

    try:
        revision = on_the_head(attempt)
    except _NothingToCommit:
        return result
    return replace(result, revision=revision)


def load_demo(user: User) -> bool:
    """Only into a knowledge base that has never held anything."""
    if JOURNAL.head().number:
        return False
    with as_file(files("provenance_app") / "demo" / "demo.ttl") as path:
        return import_files(user, [path], source=DEMO).revision is not None
