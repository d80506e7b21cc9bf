"""What importing would do to the sources, and the report on it."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache
from hashlib import sha256

from ..models import JournalIndex, KnowledgeBase, Refutation, SourceVersion
from ..models.notation import Json, write_triple, write_warning
from ..reasoning.effects import Effects
from ..reasoning.statements import already_in, every_statement
from ..vocabulary.delta import Delta
from ..vocabulary.packed import Packed
from ..vocabulary.refusal import Refusal
from ..vocabulary.sources import source_name
from ..vocabulary.spelling import canonical, canonical_term, dialect, is_unknown_term, nearest_term
from ..vocabulary.tally import Tally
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


def statements_of(base: KnowledgeBase, names: Collection[str]) -> Packed:
    name_of = cache(source_name)
    return Packed.of(s for s in (every_statement(base.facts.statements) if names else ()) if name_of(s.source) in names)


def plan(base: KnowledgeBase, read: Read, options: ImportOptions) -> Plan:
    contents = {name: sha256(found.identities.data).hexdigest() for name, found in read.sources.items()}
    in_use = contents.keys() & base.facts.statements.tally.sources.keys()
    last = dict(SourceVersion.objects.filter(name__in=in_use).order_by("revision_id").values_list("name", "content"))
    same = set() if options.restore_removed else {name for name in in_use if last.get(name) == contents[name]}
    stored = statements_of(base, in_use - same)
    new = Packed.union(found for name, found in read.sources.items() if name not in same)
    removed, added = stored - new, new - stored
    changed = removed.tally.sources.keys() | added.tally.sources.keys()
    if not options.replace and (taken := sorted(in_use & changed)):
        raise NameInUse(
            f"The source “{taken[0]}” already has other content. Use --replace to make it equal to the file, "
            "or --source to import under another name."
        )
    held_back = sorted(_removed_by_curators(added)) if in_use and not options.restore_removed else []
    delta = Delta(removed.handy(), (added - set(held_back)).handy())
    unchanged = [name for name in contents if name not in changed]
    return Plan(delta, {name: contents[name] for name in contents if name in changed}, unchanged, held_back)


def _removed_by_curators(added: Packed) -> Iterator[Statement]:
    decided = {refutation.fact for refutation in Refutation.objects.iterator()}
    ends = {end for fact in decided for end in fact[::2]}
    again = {n_quad(s): s for s in added if (s.subject in ends or s.object in ends) and canonical(s.triple) in decided}
    return (again[line] for line, revisions in JournalIndex.revisions(again).items() if revisions)


def report(base: KnowledgeBase, read: Read, planned: Plan) -> Json:
    tally = Tally.sum(found.tally for found in read.sources.values())
    terms, classes = Counter(tally.predicates) + Counter(tally.classes), Counter[str]()
    for cls, count in tally.classes.items():
        classes[canonical_term(cls)] += count
    new = planned.delta.triple_counts[1] - len(already_in(base.facts.statements, planned.delta.added))
    total, effects = (
        tally.total,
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
