"""Contract: disassociate, then add the fewest statements that keep every other conclusion."""

from collections.abc import Callable, Iterable

from ..vocabulary.delta import Delta
from ..vocabulary.namespaces import TYPE
from ..vocabulary.sources import CURATORS
from ..vocabulary.terms import Statement, Triple
from . import rules
from .difference import links_only_in, only_in
from .disassociate import disassociate, doomed_by
from .facts import Facts
from .operations import Cause, Caution, Edit, Namer, Reason
from .steps import steps

NOTHING_TO_KEEP = Caution("nothing-to-keep", "There is nothing to keep, so contract and disassociate do the same.")


def contract(facts: Facts, fact: Triple, name: Namer, keep_general: bool | None = None) -> Edit:
    if keep_general is None:
        keep_general = fact.predicate == TYPE or fact.predicate in rules.HIERARCHIES
    doomed = doomed_by(facts, fact)
    removal = disassociate(facts, fact, name, doomed)
    return keeping(facts, removal, fact, lambda lost: lost not in doomed, keep_general)


def keeping(
    before: Facts, removal: Edit, target: Triple | str, may_stay: Callable[[Triple], bool], keep_general: bool
) -> Edit:
    """`removal`, and statements that bring back each lost fact which may stay and which a kept rule concluded."""
    if not removal.delta:
        return removal
    after = before.after(removal.delta)
    kept_rules = {rule.id for rule in before.schema.rules if rule.kept} | (rules.GENERAL if keep_general else set())
    # P10 also follows from P9, so keeping its chains would litter every P9 edit with P10 statements.
    unkept_chains = {rules.FALLS_WITHIN} - {target.predicate if isinstance(target, Triple) else None}
    chains = before.schema.transitive - unkept_chains
    kept_on_chains = kept_rules | {rules.TRANSITIVE}

    def is_wanted(lost: Triple) -> bool:
        kept = kept_on_chains if lost.predicate in chains else kept_rules
        return may_stay(lost) and any(step.rule in kept for step in steps(before, lost))

    if keep_general:
        lost = only_in(before, after, removal.delta.removed)
    else:
        keepable = chains | {rule.carried for rule in before.schema.rules if rule.kept}
        lost = links_only_in(before, after, removal.delta.removed, keepable)
    added = _fewest(after, set(filter(is_wanted, lost)))
    reasons = dict.fromkeys(added, Reason(Cause.KEPT, target))
    return removal.then(Edit(_stating(added), reasons, () if added else (NOTHING_TO_KEEP,)))


def _fewest(facts: Facts, wanted: set[Triple]) -> set[Triple]:
    """Enough of `wanted` to give all of it, with none that follows from the rest."""
    with_all = facts.after(_stating(wanted))
    needed = {fact for fact in wanted if not (_extends(facts, fact, wanted) or any(steps(with_all, fact)))}

    if needed == wanted:
        return needed

    # What is still missing hangs from a cycle, where facts conclude each other and one must be chosen.
    chosen: list[Triple] = []
    with_needed = so_far = facts.after(_stating(needed))
    for fact in sorted(wanted - needed):
        if not so_far.holds(fact):
            chosen.append(fact)
            so_far = so_far.after(_stating([fact]))
    for fact in list(chosen):
        others = [other for other in chosen if other != fact]
        if with_needed.after(_stating(others)).holds(fact):
            chosen = others
    return needed.union(chosen)


def _extends(facts: Facts, fact: Triple, wanted: set[Triple]) -> bool:
    """Whether it is another wanted fact and one more link. A cut chain leaves many, and `steps` is slow on them."""
    subject, prop, value = fact
    return facts.plans.of(prop).transitive and (
        any((subject, prop, middle) in wanted for middle in facts.links(prop, value, True) - {value})
        or any((middle, prop, value) in wanted for middle in facts.links(prop, subject, False) - {subject})
    )


def _stating(facts: Iterable[Triple]) -> Delta:
    return Delta(added=frozenset(Statement(*fact, CURATORS) for fact in facts))
