"""The facts that match a pattern."""

from ..vocabulary.namespaces import SCHEMA_PREDICATES, TYPE
from ..vocabulary.spelling import canonical_property, canonical_term
from ..vocabulary.terms import Triple, is_literal
from .facts import Facts


def matching(facts: Facts, pattern: Triple) -> list[Triple]:
    """In order. Any part may be "" and any spelling will do, but there must be a subject or an object."""
    subject, written, value = pattern
    if not written:
        props = sorted(facts.plans.live | {TYPE})
        return [fact for prop in props for fact in _matching(facts, subject, prop, value)]
    prop, backwards = canonical_property(written)
    if not backwards:
        return _matching(facts, subject, prop, value)
    with_literals = _matching(facts, subject, canonical_term(written), value)
    return _matching(facts, value, prop, subject) + with_literals


def _matching(facts: Facts, subject: str, prop: str, value: str) -> list[Triple]:
    if prop == TYPE or prop in SCHEMA_PREDICATES:
        value = canonical_term(value)
    if prop in SCHEMA_PREDICATES:
        subject = canonical_term(subject)
    if is_literal(subject):
        return []
    if subject and value:
        return [fact] if facts.holds(fact := Triple(subject, prop, value)) else []
    if subject:
        return [Triple(subject, prop, end) for end in sorted(facts.objects(subject, prop))]
    return [Triple(end, prop, value) for end in sorted(facts.subjects(prop, value))]
