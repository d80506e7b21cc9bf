"""The statements of one entity with its parts."""

from ..vocabulary.crm import crm
from ..vocabulary.spelling import canonical
from ..vocabulary.terms import Statement, is_blank, is_literal
from .facts import Facts
from .rules import PART_OF
from .walks import reach

_BELONGING = [*sorted(PART_OF), crm("P1"), crm("P4"), crm("P43")]


def with_its_parts(facts: Facts, entity: str) -> set[Statement]:
    """All that is stated of it, of its parts, and of their names, dates, dimensions and blank nodes."""
    found: set[Statement] = set()

    def own(node: str) -> set[str]:
        about = {s for s in facts.stated.mentioning(node) if node in (s.subject, canonical(s.triple).subject)}
        found.update(about)
        further = {end for prop in _BELONGING for end in facts.links(prop, node, False) if not is_literal(end)}
        return further.union(s.object for s in about if is_blank(s.object))

    reach([entity], own)
    return found
