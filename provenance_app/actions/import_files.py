"""Import: commit files as one revision, each as a source of its own."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from importlib.resources import as_file, files
from pathlib import Path
from sys import intern

from django.conf import settings
from django.db import transaction
from django.utils.text import Truncator

from ..formats.reading import read_rdf
from ..models import Change, KnowledgeBase, Revision, Role, SourceVersion, User
from ..models.journal import JOURNAL
from ..models.notation import write_effects
from ..models.record import Record
from ..reasoning.effects import Effects
from ..reasoning.operations import Caution
from ..reasoning.statements import every_statement
from ..vocabulary.delta import Delta
from ..vocabulary.namespaces import TYPE
from ..vocabulary.refusal import Forbidden, Refusal
from ..vocabulary.sources import BUILT_IN, CURATORS, source_name
from ..vocabulary.spelling import dialect
from ..vocabulary.terms import Statement, n_quad
from . import refuted
from .commit import on_the_head
from .permission import require

DEMO = "Demo"
_LONGEST_NAME = 500
_FACTS_LISTED = 1000
"""A command does not wait to list the facts that follow from more statements than this; history can, on request."""
Watcher = Callable[[str, Iterator[Statement]], Iterable[Statement]]


@dataclass(frozen=True)
class Imported:
    delta: Delta
    unchanged: list[str]
    """The sources that already had this content."""
    dialects: list[str]
    warnings: Sequence[Caution] = ()
    revision: Revision | None = None


class _NothingNew(Exception):
    pass


def import_files(
    user: User,
    paths: Sequence[Path],
    *,
    source: str = "",
    replace: bool = False,
    dry_run: bool = False,
    watch: Watcher = lambda name, statements: statements,
) -> Imported:
    require(user, Role.REVIEWER)
    if not user.may_skip_review:
        raise Forbidden("An import must be reviewed.")
    sources = _read(paths, source, watch)
    contents = {name: _content(statements) for name, statements in sources.items()}
    terms = {term for statements in sources.values() for s in statements for term in _vocabulary(s)}
    dialects = sorted(set(map(dialect, terms)) - {""})
    result = Imported(Delta(), [], dialects)

    def attempt(base: KnowledgeBase) -> Revision:
        nonlocal result
        delta, unchanged = _difference(base, sources, contents, replace)
        effects = Effects(base.facts, base.facts.after(delta), delta, {}, bulk_from=_FACTS_LISTED)
        returning = refuted.returning(effects)
        effects = effects.warning(*refuted.warnings(returning, base.showing(effects.after).names))
        result = Imported(delta, unchanged, dialects, effects.warnings)
        if dry_run or not delta:
            raise _NothingNew
        changed = [name for name in sources if name not in unchanged]
        record = Record(base.snapshot.mark, base.facts.statements, delta)
        summary = write_effects(effects, base.revision)
        with transaction.atomic():
            title = Truncator("Import " + ", ".join(changed)).chars(200)
            change = Change.objects.create(title=title, author=user, state=Change.State.COMMITTED)
            revision = record.append(change, summary)
            refuted.remember(revision, (), returning)
            versions = (SourceVersion(name=name, content=contents[name], revision=revision) for name in changed)
            SourceVersion.objects.bulk_create(versions)
        return revision

    try:
        revision = on_the_head(attempt)
    except _NothingNew:
        return result
    return Imported(result.delta, result.unchanged, dialects, result.warnings, revision)


def load_demo(user: User) -> bool:
    """Only into a knowledge base that has never held anything."""
    if JOURNAL.head().number:
        return False
    with as_file(files("provenance_app") / "demo" / "demo.ttl") as path:
        return import_files(user, [path], source=DEMO).revision is not None


def distinct_names(paths: Sequence[Path]) -> dict[Path, str]:
    """Each file's name, with as much of its path as tells it from the others."""
    parts = {path: path.absolute().parts for path in {path.resolve(): path for path in paths}.values()}
    names: dict[Path, str] = {}
    depth = 0
    while len(names) < len(parts):
        depth += 1
        alike = defaultdict(list)
        for path in parts.keys() - names.keys():
            alike["/".join(parts[path][-depth:])].append(path)
        names.update((group[0], name) for name, group in alike.items() if len(group) == 1)
    return {path: names[path].encode(errors="replace").decode() for path in parts}


def _read(paths: Sequence[Path], source: str, watch: Watcher) -> dict[str, set[Statement]]:
    if len(source) > _LONGEST_NAME or not source.isprintable():
        raise Refusal(f"A source's name is printable text of at most {_LONGEST_NAME} characters.")
    names = distinct_names(paths)
    sources: dict[str, set[Statement]] = defaultdict(set)
    errors = []
    for path, name in names.items():
        into = source.strip() or name
        if into in (source_name(CURATORS), source_name(BUILT_IN)):
            raise Refusal(f"The source name “{into}” is reserved. Choose another with --source.")
        scope = name if source and len(names) > 1 else ""
        read = read_rdf(path, source=into, base_iri=settings.BASE_IRI, name=name, scope=scope)
        try:
            sources[into].update(Statement(intern(s), intern(p), intern(o), g) for s, p, o, g in watch(name, read))
        except Refusal as error:
            errors.append(str(error))
    if errors:
        raise Refusal("\n".join([*errors, "Nothing was imported."]))
    return sources


def _vocabulary(statement: Statement) -> tuple[str, ...]:
    return (statement.object,) if statement.predicate == TYPE else (statement.predicate,)


def _content(statements: set[Statement]) -> str:
    """A hash that does not depend on their order."""
    total = sum(int.from_bytes(hashlib.blake2b(n_quad(s).encode(), digest_size=32).digest()) for s in statements)
    return f"{total % 2**256:064x}"


def _difference(
    base: KnowledgeBase, sources: dict[str, set[Statement]], contents: dict[str, str], replace: bool
) -> tuple[Delta, list[str]]:
    in_use = sources.keys() & base.facts.statements.tally.sources.keys()
    stored: dict[str, set[Statement]] = defaultdict(set)
    if not replace:
        last = dict(SourceVersion.objects.filter(name__in=in_use).order_by("revision").values_list("name", "content"))
        in_use = {name for name in in_use if last.get(name) != contents[name]}
        sources = {
            name: new
            for name, new in sources.items()
            if name in in_use or name not in base.facts.statements.tally.sources
        }
    for statement in every_statement(base.facts.statements) if in_use else ():
        if (name := source_name(statement.source)) in in_use:
            stored[name].add(statement)
    changed = {name: new for name, new in sources.items() if new != stored[name]}
    if not replace and (taken := sorted(in_use & changed.keys())):
        raise Refusal(
            f"The source “{taken[0]}” already has other content. Use --replace to make it equal to the file, "
            "or --source to import under another name."
        )
    delta = Delta(
        removed=frozenset().union(*(stored[name] - new for name, new in changed.items())),
        added=frozenset().union(*(new - stored[name] for name, new in changed.items())),
    )
    return delta, [name for name in contents if name not in changed]
