"""What importing would do to the sources, and the report on it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from xxhash import xxh3_128_intdigest

from ..models import JournalIndex, KnowledgeBase, Refutation, SourceVersion
from ..models.notation import Json, write_triple, write_warning
from ..reasoning.effects import Effects
from ..reasoning.statements import every_statement
from ..vocabulary.delta import Delta, Tally
from ..vocabulary.refusal import Refusal
from ..vocabulary.sources import source_name
from ..vocabulary.spelling import canonical, canonical_term, dialect, is_unknown_term, nearest_term
from ..vocabulary.terms import Statement, n_quad
from . import refuted
from .read_files import ImportOptions, Read

_LISTED = 50


class NameInUse(Refusal):
    remedy = "replace"


@dataclass(frozen=True)
class Plan:
    delta: Delta
    contents: dict[str, str]
    """For each source that changes, a hash of what its files hold."""
    unchanged: list[str]
    held_back: list[Statement]
    """In the files, but removed by a curator from an earlier version of the same source."""


def statements_of(base: KnowledgeBase, names: Collection[str]) -> dict[str, set[Statement]]:
    stored: dict[str, set[Statement]] = defaultdict(set)
    for statement in every_statement(base.facts.statements) if names else ():
        if (name := source_name(statement.source)) in names:
            stored[name].add(statement)
    return stored


def plan(base: KnowledgeBase, read: Read, options: ImportOptions) -> Plan:
    contents = {name: _content(statements) for name, statements in read.sources.items()}
    in_use = contents.keys() & base.facts.statements.tally.sources.keys()
    last = dict(SourceVersion.objects.filter(name__in=in_use).order_by("revision_id").values_list("name", "content"))
    same = set() if options.restore_removed else {name for name in in_use if last.get(name) == contents[name]}
    stored = statements_of(base, in_use - same)
    changed = {name: new for name, new in read.sources.items() if name not in same and new != stored[name]}
    if not options.replace and (taken := sorted(in_use & changed.keys())):
        raise NameInUse(
            f"The source “{taken[0]}” already has other content. Use --replace to make it equal to the file, "
            "or --source to import under another name."
        )
    added = frozenset().union(*(new - stored[name] if stored[name] else new for name, new in changed.items()))
    held_back = sorted(_removed_by_curators(added)) if in_use and not options.restore_removed else []
    delta = Delta(
        removed=frozenset().union(*(stored[name] - new for name, new in changed.items())),
        added=added.difference(held_back) if held_back else added,
    )
    return Plan(delta, {name: contents[name] for name in changed}, [n for n in contents if n not in changed], held_back)


def _content(statements: set[Statement]) -> str:
    """A hash that does not depend on their order."""
    in_order = sorted(statements, key=id)  # See `Delta.sides`.
    return f"{sum(map(xxh3_128_intdigest, map(str.encode, map(' '.join, in_order)))) % 2**128:032x}"


def _removed_by_curators(added: frozenset[Statement]) -> Iterator[Statement]:
    decided = {refutation.fact for refutation in Refutation.objects.iterator()}
    ends = {end for fact in decided for end in fact[::2]}
    again = {n_quad(s): s for s in added if (s.subject in ends or s.object in ends) and canonical(s.triple) in decided}
    return (again[line] for line, revisions in JournalIndex.revisions(again).items() if revisions)


def report(base: KnowledgeBase, read: Read, planned: Plan) -> Json:
    statements, tally = base.facts.statements, Tally()
    if not planned.delta.removed and len(planned.delta) == sum(map(len, read.sources.values())):
        tally = planned.delta.tally
    else:
        for found in read.sources.values():
            tally = tally.plus(Tally.count(found))
    terms, classes = Counter(tally.predicates) + Counter(tally.classes), Counter[str]()
    for cls, count in tally.classes.items():
        classes[canonical_term(cls)] += count
    lookups = {p: statements.lookup(p, False) for p in tally.predicates.keys() & statements.tally.predicates.keys()}
    known = (
        {(s, p, o) for s, p, o, _ in planned.delta.sides[1] if p in lookups and o in lookups[p](s)} if lookups else ()
    )
    new = planned.delta.triple_counts[1] - len(known)
    total, effects = (
        sum(tally.sources.values()),
        Effects(base.facts, base.facts.after(planned.delta), planned.delta, {}, bulk_from=0),
    )
    returning = refuted.warnings(refuted.returning(effects), base.showing(effects.after).names)
    return {
        "sources": tally.sources,
        "statements": total,
        "new": new,
        "already_there": total - new - len(planned.held_back),
        "removed": len(planned.delta.removed),
        "unchanged": planned.unchanged,
        "classes": dict(classes.most_common(_LISTED)),
        "dialects": sorted(set(map(dialect, terms)) - {""}),
        "unknown_terms": [
            {"term": term, "count": count, "nearest": nearest_term(term)}
            for term, count in [item for item in terms.most_common() if is_unknown_term(item[0])][:_LISTED]
        ],
        "held_back": len(planned.held_back),
        "held_back_examples": [write_triple(statement.triple) for statement in planned.held_back[:_LISTED]],
        "refuted": list(map(write_warning, returning)),
        "repaired": read.repaired[:_LISTED],
        "skipped": [fault._asdict() for fault in read.faults],
    }
