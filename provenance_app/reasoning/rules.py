"""The rules, as data. Each passes a carried fact along a structural link."""

from dataclasses import dataclass
from enum import IntEnum

from ..vocabulary.crm import crm
from ..vocabulary.namespaces import BROADER_TRANSITIVE, SUBCLASS_OF, SUBPROPERTY_OF


class End(IntEnum):
    """An end of a triple; the value is its position."""

    SUBJECT = 0
    OBJECT = 2


@dataclass(frozen=True)
class Rule:
    """A `carried` fact also holds with its `end` moved along an `along` link, or against it if `backwards`."""

    id: str
    carried: str
    end: End
    along: str
    kept: bool
    """Whether a contraction keeps what the rule concluded."""
    backwards: bool = False


PROVENANCE_RULES = (
    Rule("R1", carried=crm("P14"), end=End.SUBJECT, along=crm("P9"), kept=True),
    Rule("R2", carried=crm("P16"), end=End.OBJECT, along=crm("P46"), kept=True),
    Rule("R3", carried=crm("P12"), end=End.OBJECT, along=crm("P128"), kept=False),
)

TRANSITIVE = "transitive"
HIERARCHY = "hierarchy"
SUBPROPERTY = "subproperty"
SUBCLASS = "subclass"
TYPING = {End.SUBJECT: "domain", End.OBJECT: "range"}
GENERAL = frozenset({HIERARCHY, SUBPROPERTY, SUBCLASS, *TYPING.values()})
"""The RDFS rules, whose conclusions a contraction keeps only with `keep_general`."""

PART_OF = frozenset(crm(code) for code in ("P9", "P46", "P106", "P148"))
"""Transitive, and leading from a whole to its parts."""
HIERARCHIES = frozenset({SUBCLASS_OF, SUBPROPERTY_OF})
FALLS_WITHIN = crm("P10")
TRANSITIVE_PROPERTIES = PART_OF | HIERARCHIES | {FALLS_WITHIN, crm("P89"), crm("P127"), BROADER_TRANSITIVE}
