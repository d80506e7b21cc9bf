"""Add: make a statement, also where the fact is already inferred. Unstate: take only that statement back."""

from ..vocabulary.delta import Delta
from ..vocabulary.namespaces import SCHEMA_PREDICATES
from ..vocabulary.refusal import Refusal
from ..vocabulary.sources import CURATORS
from ..vocabulary.spelling import canonical
from ..vocabulary.terms import Statement, Triple, is_literal
from .facts import Facts
from .operations import Cause, Caution, Edit, Namer, Reason, quoted
from .schema import takes_part


def add(facts: Facts, triple: Triple, name: Namer) -> Edit:
    if is_literal(triple.subject):
        raise Refusal(f"{quoted(triple, name)} cannot be stated, because a literal is never a subject.")
    fact = canonical(triple)
    if facts.stated.sources(fact):
        message = f"{quoted(fact, name)} is already stated, so adding it changes nothing."
        return Edit(warnings=(Caution("already-stated", message),))
    warnings = []
    if fact.predicate in SCHEMA_PREDICATES and not takes_part(fact):
        warnings.append(Caution("ignored-axiom", f"{quoted(fact, name)} will be stored, but reasoning ignores it."))
    return Edit(Delta(added=frozenset([Statement(*triple, CURATORS)])), {triple: Reason(Cause.ASKED)}, tuple(warnings))


def unstate(facts: Facts, fact: Triple, name: Namer) -> Edit:
    statements = frozenset(facts.stated.spelling(fact))
    if not statements:
        message = f"Nobody stated {quoted(fact, name)}, so there is no statement to remove."
        return Edit(warnings=(Caution("not-stated", message),))
    delta = Delta(removed=statements)
    still_holds = Caution("still-holds", f"{quoted(fact, name)} will still hold, because it is also inferred.")
    reasons = {statement.triple: Reason(Cause.ASKED) for statement in statements}
    return Edit(delta, reasons, (still_holds,) if facts.after(delta).holds(fact) else ())
