"""Add: make a statement, also where the fact is already inferred. Unstate: take only that statement back."""

from ..vocabulary.delta import Delta
from ..vocabulary.sources import CURATORS
from ..vocabulary.spelling import canonical
from ..vocabulary.terms import Statement, Triple
from .facts import Facts
from .operations import Cause, Caution, Edit, Namer, Reason, quoted


def add(facts: Facts, triple: Triple, name: Namer) -> Edit:
    fact = canonical(triple)
    if facts.stated.sources(fact):
        message = f"{quoted(fact, name)} is already stated, so adding it changes nothing."
        return Edit(warnings=(Caution("already-stated", message),))
    return Edit(Delta(added=frozenset([Statement(*triple, CURATORS)])), {triple: Reason(Cause.ASKED)})


def unstate(facts: Facts, fact: Triple, name: Namer) -> Edit:
    statements = frozenset(facts.stated.spelling(fact))
    if not statements:
        message = f"Nobody stated {quoted(fact, name)}, so there is no statement to remove."
        return Edit(warnings=(Caution("not-stated", message),))
    delta = Delta(removed=statements)
    still_holds = Caution("still-holds", f"{quoted(fact, name)} will still hold, because it is also inferred.")
    reasons = {statement.triple: Reason(Cause.ASKED) for statement in statements}
    return Edit(delta, reasons, (still_holds,) if facts.after(delta).holds(fact) else ())
