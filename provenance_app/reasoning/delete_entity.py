"""Delete an entity: every statement that mentions it, and the names, time-spans and dimensions that were its alone."""

from ..vocabulary.crm import BY_IRI, crm
from ..vocabulary.delta import Delta
from ..vocabulary.namespaces import SCHEMA_PREDICATES, TYPE
from ..vocabulary.refusal import Refusal
from ..vocabulary.spelling import canonical, canonical_term
from ..vocabulary.terms import Statement, is_literal
from .contract import keeping
from .facts import Facts
from .operations import Cause, Caution, Edit, Mode, Namer, Reason
from .rules import HIERARCHIES
from .schema import is_built_in

OWNING = (crm("P1"), crm("P4"), crm("P43"))


def delete_entity(facts: Facts, entity: str, mode: Mode, name: Namer) -> Edit:
    if is_built_in(canonical_term(entity)):
        raise Refusal(f"“{name(entity)}” belongs to the built-in vocabulary, which cannot be changed.")
    own = facts.stated.mentioning(entity)
    if not own:
        message = f"No statement mentions “{name(entity)}”, so deleting it changes nothing."
        return Edit(warnings=(Caution("does-not-hold", message),))
    deleted = _with_belongings(facts, entity)
    removed = frozenset(own.union(*(facts.stated.mentioning(value) for value in deleted - {entity})))
    reasons = {s.triple: Reason(Cause.MENTIONS if s in own else Cause.BELONGS, entity) for s in removed}
    removal = Edit(Delta(removed=removed), reasons)
    if mode == Mode.DISASSOCIATE:
        return removal.then(Edit(warnings=_could_move(facts, entity, own, name)))
    # The instances and uses of a deleted class or property move up to its parent, as an entity's parts do.
    is_term = any(statement.predicate in SCHEMA_PREDICATES for statement in own)
    return keeping(facts, removal, entity, deleted.isdisjoint, keep_general=is_term)


def _could_move(facts: Facts, term: str, own: set[Statement], name: Namer) -> tuple[Caution, ...]:
    uses = {s.triple for s in own if s.predicate == term or (s.predicate, s.object) == (TYPE, term)}
    parents = sorted(s.object for s in own if s.subject == term and s.predicate in HIERARCHIES)
    if not uses or not parents:
        return ()
    above = " and ".join(f"“{name(p)}”" + (f" ({BY_IRI[p].code})" if p in BY_IRI else "") for p in parents)
    return (Caution("could-move", f"Contracting instead would move its statements ({len(uses):,}) to {above}."),)


def _with_belongings(facts: Facts, entity: str) -> set[str]:
    def values(owner: str) -> set[str]:
        return {value for prop in OWNING for value in facts.objects(owner, prop) if not is_literal(value)}

    def users(value: str) -> set[str]:
        spelt = (canonical(statement.triple) for statement in facts.stated.mentioning(value))
        return {fact.subject for fact in spelt if fact.subject != value}

    deleted, candidates = {entity}, values(entity)
    while unused := {value for value in candidates if users(value) <= deleted}:
        deleted |= unused
        candidates = candidates.union(*map(values, unused)) - deleted
    return deleted
