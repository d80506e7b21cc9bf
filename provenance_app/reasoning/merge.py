"""Merge: every statement about one entity is made about another instead."""

from ..vocabulary.attribution import STATEMENT_DETAILS, statement_iri
from ..vocabulary.delta import Delta
from ..vocabulary.namespaces import TYPE
from ..vocabulary.refusal import Refusal
from ..vocabulary.sources import CURATORS
from ..vocabulary.spelling import canonical, canonical_term
from ..vocabulary.terms import Statement, Triple
from .checks.kinds import is_common, is_schema
from .facts import Facts
from .operations import Cause, Edit, Namer, Reason
from .schema import is_built_in


def merge(facts: Facts, entity: str, into: str, name: Namer) -> Edit:
    """The new statements are the curators', so that a new version of a source does not undo the merger."""
    if entity == into:
        raise Refusal(f"“{name(entity)}” cannot be merged into itself.")
    if is_built_in(canonical_term(entity)):
        raise Refusal(f"“{name(entity)}” belongs to the built-in vocabulary, which cannot be changed.")
    is_into_built_in = is_built_in(canonical_term(into))
    for term in (entity,) if is_into_built_in else (entity, into):
        if not facts.stated.mentions(term):
            raise Refusal(f"No statement mentions “{name(term)}”, so there is nothing to merge.")
    removed, rewritten = facts.stated.mentioning(entity), dict[Triple, Triple]()
    for old in sorted({statement.triple for statement in removed}):
        new = Triple(*(into if term == entity else term for term in old))
        is_loop = old.subject != old.object and canonical_term(new.subject) == canonical_term(new.object)
        if not is_loop and not (is_into_built_in and _defines_built_in(new)):
            for triple in (new, *_details(facts, old, new)):
                rewritten.setdefault(canonical(triple), triple)
    added = [Statement(*triple, CURATORS) for fact, triple in rewritten.items() if not facts.stated.spelling(fact)]
    reasons = {statement.triple: Reason(Cause.MERGED, into) for statement in (*removed, *added)}
    return Edit(Delta(frozenset(removed), frozenset(added)), reasons)


def _defines_built_in(triple: Triple) -> bool:
    """A local term's own definition and names go with it, since the built-in vocabulary cannot be changed."""
    describes = is_schema(triple) or (is_common(triple.predicate) and triple.predicate != TYPE)
    return describes and is_built_in(canonical_term(triple.subject))


def _details(facts: Facts, old: Triple, new: Triple) -> list[Triple]:
    """Its citation and certainty go with a statement."""
    props = facts.statements.tally.predicates.keys() & STATEMENT_DETAILS.values()
    return [
        Triple(statement_iri(new), p, v) for p in props for v in facts.statements.lookup(p, False)(statement_iri(old))
    ]
