"""Whether a term is a class, a property or an individual, and whether it is declared."""

from enum import StrEnum
from functools import cached_property

from ...vocabulary import namespaces as ns
from ...vocabulary.crm import BY_IRI, crm
from ...vocabulary.spelling import canonical_property, canonical_term
from ...vocabulary.terms import Statement, Triple, is_blank, is_literal
from ..facts import Facts
from ..rules import End


class Kind(StrEnum):
    CLASS = "a class"
    PROPERTY = "a property"
    INDIVIDUAL = "an individual"


_OWL_PROPERTIES = "Object Datatype Annotation Transitive Symmetric Asymmetric Functional InverseFunctional Reflexive"
DECLARING = {
    **dict.fromkeys([ns.CLASS, ns.RDFS + "Datatype", ns.OWL + "Class", ns.OWL + "DeprecatedClass"], Kind.CLASS),
    **{f"{ns.OWL}{sort}Property": Kind.PROPERTY for sort in [*_OWL_PROPERTIES.split(), "Irreflexive", "Deprecated"]},
    ns.PROPERTY: Kind.PROPERTY,
}
_AXIOM_ENDS = {
    **dict.fromkeys([ns.SUBCLASS_OF, ns.EQUIVALENT_CLASS], (Kind.CLASS, Kind.CLASS)),
    **dict.fromkeys([ns.SUBPROPERTY_OF, ns.EQUIVALENT_PROPERTY, ns.INVERSE_OF], (Kind.PROPERTY, Kind.PROPERTY)),
    **dict.fromkeys([ns.DOMAIN, ns.RANGE], (Kind.PROPERTY, Kind.CLASS)),
}
_CLASSIFYING = frozenset(map(crm, ["P2", "P177"]))
"""The CRM lets a class or a property stand as the type that these point to."""


def is_common(term: str) -> bool:
    return term.startswith(ns.COMMON)


def is_schema(fact: Triple | Statement) -> bool:
    return fact[1] in ns.SCHEMA_PREDICATES or (fact[1] == ns.TYPE and fact[2] in DECLARING)


def roles(fact: Triple) -> set[tuple[str, Kind]]:
    """What a fact makes of its terms. Labels and the like describe any kind; blank classes are OWL expressions."""
    subject, prop, value = fact
    found: list[tuple[str, Kind]] = []
    if prop in _AXIOM_ENDS:
        found += zip((subject, value), _AXIOM_ENDS[prop], strict=True)
    elif prop == ns.TYPE:
        found += [(subject, DECLARING.get(value, Kind.INDIVIDUAL)), (value, Kind.CLASS)]
    elif not is_common(prop):
        found += [(subject, Kind.INDIVIDUAL), (prop, Kind.PROPERTY)]
        found += [] if prop in _CLASSIFYING else [(value, Kind.INDIVIDUAL)]
    return {(term, kind) for term, kind in found if not is_literal(term) and not is_blank(term)}


class Kinds:
    def __init__(self, facts: Facts) -> None:
        self._facts = facts

    @cached_property
    def used(self) -> dict[str, set[Kind]]:
        """The classes and properties that statements use or declare."""
        facts, tally = self._facts, self._facts.statements.tally
        found = [(canonical_term(cls), Kind.CLASS) for cls in tally.classes]
        found += [(canonical_term(prop), Kind.PROPERTY) for prop in tally.predicates]
        found += [role for axiom in facts.schema.local_axioms for role in roles(axiom)]
        used: dict[str, set[Kind]] = {}
        for term, kind in [*found, *self._declared]:
            if not is_literal(term) and not is_blank(term):
                used.setdefault(term, set()).add(kind)
        return used

    @cached_property
    def _declared(self) -> set[tuple[str, Kind]]:
        members = self._facts.stated.members
        return {(canonical_term(term), kind) for cls, kind in DECLARING.items() for term in members(cls)}

    @cached_property
    def _placed(self) -> set[tuple[str, Kind]]:
        axioms = self._facts.schema.local_axioms
        placed = {(subject, _AXIOM_ENDS[prop][0]) for subject, prop, _ in axioms}
        return placed | {(value, Kind.PROPERTY) for _, prop, value in axioms if prop == ns.INVERSE_OF}

    def is_declared(self, term: str, kind: Kind, *, outright: bool = False) -> bool:
        """Unless `outright`, being given a parent, a domain or a range declares a term too, as it does in RDFS."""
        if term in BY_IRI or is_common(term) or (term, kind) in self._declared:
            return True
        return not outright and (term, kind) in self._placed

    def of(self, term: str) -> set[Kind]:
        """Empty for a plain individual, so that an ordinary edit looks nothing up."""
        kinds = set(self.used.get(term, ()))
        if term in BY_IRI:
            kinds.add(Kind.CLASS if BY_IRI[term].is_class else Kind.PROPERTY)
        return kinds | {Kind.INDIVIDUAL} if kinds and self._is_individual(term) else kinds

    def _is_individual(self, term: str) -> bool:
        stated = self._facts.stated
        if stated.classes(term) - DECLARING.keys():
            return True
        ends = (
            (prop, end)
            for prop in stated.properties
            if not is_common(prop)
            for end in End
            if not (end and canonical_property(prop)[0] in _CLASSIFYING)
        )
        return any(lookup(term) for prop, end in ends for lookup in stated.lookups(prop, bool(end)))
