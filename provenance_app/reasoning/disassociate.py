"""Disassociate: remove every statement that a fact could be carried from. What only they supported goes too."""

from ..vocabulary.crm import AXIOMS
from ..vocabulary.delta import Delta
from ..vocabulary.namespaces import TYPE
from ..vocabulary.refusal import Refusal
from ..vocabulary.spelling import canonical
from ..vocabulary.terms import Statement, Triple
from .facts import Facts
from .operations import Cause, Caution, Edit, Namer, Reason, quoted
from .proofs import proofs
from .steps import steps
from .walks import reach


class BuiltIn(Refusal):
    """The removal would need a built-in axiom to go. `offered` are the user's own links in its proof."""

    def __init__(self, message: str, offered: list[Triple]) -> None:
        super().__init__(message)
        self.offered = offered


def doomed_by(facts: Facts, fact: Triple) -> set[Triple]:
    """The least set that holds the fact and, for each rule instance that concludes a member, its carried premise."""
    if not facts.holds(fact):
        return set()
    return reach([fact], lambda member: [step.carried for step in steps(facts, member, carried_back=True)])


def disassociate(facts: Facts, fact: Triple, name: Namer, doomed: set[Triple] | None = None) -> Edit:
    doomed = doomed_by(facts, fact) if doomed is None else doomed
    if not doomed.isdisjoint(AXIOMS):
        raise _built_in(facts, fact, name)
    # An axiom that reasoning ignores does not hold, but its statement can be removed all the same.
    removed = facts.stated.spelling(fact).union(*(facts.stated.spelling(m) for m in doomed if facts.is_explicit(m)))
    if not removed:
        message = f"{quoted(fact, name)} does not hold, so removing it changes nothing."
        return Edit(warnings=(Caution("does-not-hold", message),))
    reasons = {
        s.triple: Reason(Cause.ASKED) if canonical(s.triple) == fact else Reason(Cause.SUPPORTS, fact) for s in removed
    }
    return Edit(Delta(removed=frozenset(removed)), reasons, _other_kinds(fact, removed, name))


def _other_kinds(fact: Triple, removed: set[Statement], name: Namer) -> tuple[Caution, ...]:
    """Nobody expects "transferred title to" to go when they remove "carried out by", so say it."""
    spelt = {canonical(statement.triple) for statement in removed}
    kinds = {f"{name(f.predicate)} {name(f.object)}" if f.predicate == TYPE else name(f.predicate) for f in spelt}
    kinds -= {name(fact.predicate), f"{name(fact.predicate)} {name(fact.object)}"}
    if not kinds:
        return ()
    *others, last = (f"“{kind}”" for kind in sorted(kinds))
    listed = f"{', '.join(others)} and {last}" if others else last
    return (Caution("more-specific", f"The {listed} statements go too, because they imply {quoted(fact, name)}."),)


def _built_in(facts: Facts, fact: Triple, name: Namer) -> BuiltIn:
    premises = {p for proof in proofs(facts, fact) for inner in proof.in_order() for p in inner.step.premises}
    offered = sorted(p for p in premises if p not in AXIOMS and facts.is_explicit(p))
    message = f"{quoted(fact, name)} rests on the built-in vocabulary, which cannot be changed."
    if offered:
        message += f" Remove your own link instead: {', '.join(quoted(link, name) for link in offered)}."
    return BuiltIn(message, offered)
