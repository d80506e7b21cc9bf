"""What the pickers offer: the properties that fit an entity, and the values that fit a property."""

from django.utils.translation import gettext as _

from ..models import Entity
from ..models.finding import natural
from ..reasoning.checks.kinds import Kind, Kinds
from ..reasoning.rules import End
from ..vocabulary import namespaces as ns
from ..vocabulary.crm import BY_IRI, FORWARD, INVERSE, crm
from ..vocabulary.spelling import canonical_property
from ..vocabulary.terms import Triple
from .reader import Reader

Choices = list[tuple[str, list[tuple[str, str]]]]

BACKWARDS = "^"
"""Before a property's IRI in a form, it means that the entity is the object."""
MOST_OFFERED = 12
_MOST_MATCHED = 500
_LARGEST_LISTED = 100_000
_COMMON = ["P14", "P14i", "P9", "P9i", "P16", "P16i", "P46", "P46i", "P12", "P12i", "P128", "P128i", "P4", "P7", "P3"]
_COMMON_CLASSES = ["E7", "E5", "E39", "E21", "E74", "E22", "E24", "E73", "E53", "E55"]


def option(prop: str, backwards: bool) -> str:
    return BACKWARDS + prop if backwards else prop


def read_option(value: str) -> tuple[str, bool]:
    return value.removeprefix(BACKWARDS), value.startswith(BACKWARDS)


def takes_text(reader: Reader, prop: str) -> bool:
    schema = reader.facts.schema
    above = {reading.property for reading in schema.superproperties(prop)}
    if ns.LABEL in above or any(Triple(name, ns.RANGE, ns.LITERAL) in schema.axioms for name in above):
        return True
    return prop not in BY_IRI and prop in reader.facts.stated.valued


def _every_property(reader: Reader) -> set[str]:
    built_in = {term.iri for term in BY_IRI.values() if not term.is_class and not term.is_dropped} - FORWARD.keys()
    used = {term for term, kinds in Kinds(reader.facts).used.items() if Kind.PROPERTY in kinds} - BY_IRI.keys()
    return built_in | {term for term in used if not term.startswith(ns.OWN)} - ns.SCHEMA_PREDICATES - {ns.TYPE}


def links(reader: Reader) -> list[tuple[str, str]]:
    """Every property, in both directions."""
    options = (
        (option(p, back), reader.property(p, back).caption) for p in _every_property(reader) for back in (False, True)
    )
    return sorted(options, key=lambda pair: natural(pair[1]))


def properties(reader: Reader, entity: str, also: str = "") -> Choices:
    """`also` is offered whether it fits or not: it is what the fact being replaced has."""
    facts = reader.facts
    classes = facts.classes(entity) - {crm("E1")}

    def fits(prop: str, backwards: bool) -> bool:
        if backwards and prop not in INVERSE:
            return False
        return not classes or facts.schema.wanted_classes(prop, End.OBJECT if backwards else End.SUBJECT) <= classes

    fitting = {option(prop, back) for prop in _every_property(reader) for back in (False, True) if fits(prop, back)}
    common = [value for code in _COMMON if (value := option(*canonical_property(crm(code)))) in fitting]
    common += [ns.LABEL, ns.TYPE]
    named = {v: reader.property(*read_option(v)).caption for v in fitting.union(common, filter(None, [also]))}
    rest = sorted(named.keys() - set(common), key=lambda value: natural(named[value]))
    return [(_("Often used"), [(v, named[v]) for v in common]), (_("Others that fit"), [(v, named[v]) for v in rest])]


def classes(reader: Reader) -> Choices:
    used = {term for term, kinds in Kinds(reader.facts).used.items() if Kind.CLASS in kinds}
    local = {cls for cls in used if cls not in BY_IRI and not cls.startswith((ns.RDF, ns.RDFS, ns.OWL, ns.XSD))}
    every = local | {term.iri for term in BY_IRI.values() if term.is_class and not term.is_dropped}
    common = [crm(code) for code in _COMMON_CLASSES]
    named = {cls: reader.cls(cls).caption for cls in every}
    rest = sorted(every - set(common), key=lambda cls: natural(named[cls]))
    return [(_("Often used"), [(c, named[c]) for c in common]), (_("All others"), [(c, named[c]) for c in rest])]


def values(reader: Reader, cls: str, text: str) -> tuple[list[Entity], int]:
    """The first entities of a class that match, and how many there are. A large store is searched, not listed."""
    if not text.strip() and reader.base.size > _LARGEST_LISTED:
        return [], 0
    found = Entity.objects.using(reader.base).filter(cls=cls).search(text, _MOST_MATCHED)
    return found[:MOST_OFFERED], len(found)
