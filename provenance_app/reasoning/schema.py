"""How classes and properties relate: the built-in vocabulary, extended by the axioms in the user's data."""

from collections import defaultdict
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from ..vocabulary import namespaces as ns
from ..vocabulary.crm import AXIOMS, BY_IRI, crm
from ..vocabulary.spelling import canonical_property
from ..vocabulary.terms import Triple, is_blank, is_literal
from .policies import Policy
from .rules import HIERARCHIES, TRANSITIVE_PROPERTIES, End, Rule
from .walks import on_cycles, reach

_UNSHOWN_CLASSES = (ns.RESOURCE, ns.LITERAL, ns.OWL + "Thing", ns.XSD)
_RESERVED = ns.SCHEMA_PREDICATES | {ns.TYPE}


class Reading(NamedTuple):
    """A property, read from subject to object or backwards."""

    property: str
    backwards: bool


class PropertyLink(NamedTuple):
    """What holds for `sub` holds for `parent`, with subject and object swapped if `flipped`."""

    sub: str
    parent: str
    flipped: bool
    axioms: tuple[Triple, ...]


class Typing(NamedTuple):
    """Whatever is at `end` of `property` belongs to `cls`."""

    property: str
    end: End
    cls: str
    axiom: Triple


def is_built_in(term: str) -> bool:
    return term in BY_IRI or term.startswith((ns.RDF, ns.RDFS, ns.OWL, ns.XSD))


def takes_part(axiom: Triple) -> bool:
    """Whether a stated axiom counts. The built-in vocabulary alone decides how its own terms relate."""
    subject, _, value = axiom
    if is_literal(value) or is_blank(subject) or is_blank(value):  # Blank nodes here are OWL class expressions.
        return False
    return not (is_built_in(subject) and is_built_in(value))


class Schema:
    def __init__(
        self, axioms: frozenset[Triple], transitive: frozenset[str], rules: tuple[Rule, ...], policy: Policy
    ) -> None:
        self.axioms = AXIOMS | axioms if policy.has_rdfs else frozenset()
        self.local_axioms = axioms
        chains = TRANSITIVE_PROPERTIES | {p for p in transitive if not is_built_in(p)}
        self.transitive = chains if policy.has_rules else HIERARCHIES
        self.rules = tuple(rule for rule in rules if rule.carried not in chains) if policy.has_rules else ()
        self.class_links: set[tuple[str, str]] = set()
        self.typings: set[Typing] = set()
        self.property_links = {
            PropertyLink(sub, parent, flipped, ())
            for sub, parent in [(ns.EQUIVALENT_CLASS, ns.SUBCLASS_OF), (ns.EQUIVALENT_PROPERTY, ns.SUBPROPERTY_OF)]
            for flipped in (False, True)
        }
        for axiom in self.axioms:
            self._read(axiom)
        self._index()
        # A schema never changes, so these caches live and die with it.
        self.superclasses, self.subclasses = cache(self._superclasses), cache(self._subclasses)
        self.subproperties, self.superproperties = cache(self._subproperties), cache(self._superproperties)
        self.classes_at = cache(self._classes_at)

    def _read(self, axiom: Triple) -> None:
        subject, predicate, value = axiom
        if predicate in (ns.SUBCLASS_OF, ns.EQUIVALENT_CLASS):
            both = [(subject, value), (value, subject)] if predicate == ns.EQUIVALENT_CLASS else [(subject, value)]
            self.class_links.update(link for link in both if not link[1].startswith(_UNSHOWN_CLASSES))
            return
        own, own_backwards = canonical_property(subject)
        if predicate in (ns.DOMAIN, ns.RANGE):
            if own not in _RESERVED and not value.startswith(_UNSHOWN_CLASSES):
                end = End.SUBJECT if (predicate == ns.DOMAIN) != own_backwards else End.OBJECT
                self.typings.add(Typing(own, end, value, axiom))
            return
        other, other_backwards = canonical_property(value)
        if own not in _RESERVED and other not in _RESERVED:
            flipped = own_backwards ^ other_backwards ^ (predicate == ns.INVERSE_OF)
            self.property_links.add(PropertyLink(own, other, flipped, (axiom,)))
            if predicate != ns.SUBPROPERTY_OF:
                self.property_links.add(PropertyLink(other, own, flipped, (axiom,)))

    def _index(self) -> None:
        self.parents: dict[str, list[str]] = defaultdict(list)
        self.children: dict[str, list[str]] = defaultdict(list)
        for child, parent in sorted(self.class_links):
            self.parents[child].append(parent)
            self.children[parent].append(child)
        self._links_up: dict[str, list[PropertyLink]] = defaultdict(list)
        self._links_down: dict[str, list[PropertyLink]] = defaultdict(list)
        for link in sorted(self.property_links, key=_forward_names_first):
            self._links_up[link.sub].append(link)
            self._links_down[link.parent].append(link)
        self.typings_of: dict[str, dict[tuple[str, End], Typing]] = defaultdict(dict)
        self._own_classes: dict[tuple[str, End], set[str]] = defaultdict(set)
        for typing in sorted(self.typings, key=lambda t: (t.axiom.subject != t.property, t)):
            self.typings_of[typing.cls].setdefault((typing.property, typing.end), typing)
            self._own_classes[typing.property, typing.end].add(typing.cls)

    def _superclasses(self, cls: str) -> frozenset[str]:
        """The class itself and all above it."""
        return frozenset(reach([cls], lambda c: self.parents.get(c, ())))

    def _subclasses(self, cls: str) -> frozenset[str]:
        return frozenset(reach([cls], lambda c: self.children.get(c, ())))

    def _subproperties(self, prop: str) -> dict[Reading, tuple[Triple, ...]]:
        """The property itself and all beneath it, each with the shortest chain of axioms that puts it there."""
        found: dict[Reading, tuple[Triple, ...]] = {Reading(prop, False): ()}
        queue = list(found)
        for reading in queue:
            for link in self._links_down.get(reading.property, ()):
                sub = Reading(link.sub, reading.backwards ^ link.flipped)
                if sub not in found:
                    found[sub] = link.axioms + found[reading]
                    queue.append(sub)
        return found

    def _superproperties(self, prop: str) -> frozenset[Reading]:
        def above(reading: Reading) -> list[Reading]:
            links = self._links_up.get(reading.property, ())
            return [Reading(link.parent, reading.backwards ^ link.flipped) for link in links]

        return frozenset(reach([Reading(prop, False)], above))

    def own_classes(self, prop: str, end: End) -> frozenset[str]:
        """The declared domain or range."""
        return frozenset(self._own_classes.get((prop, end), ()))

    def wanted_classes(self, prop: str, end: End) -> frozenset[str]:
        """The declared domain or range, or else the inherited ones. Empty means that anything will do."""
        ends = [(above, End(2 - end) if flipped else end) for above, flipped in self.superproperties(prop)]
        return (self.own_classes(prop, end) or frozenset().union(*(self.own_classes(*at) for at in ends))) - {crm("E1")}

    @cached_property
    def axiom_ends(self) -> dict[tuple[str, bool], dict[str, set[str]]]:
        """By predicate and whether it is read backwards, the far ends of each term's axioms."""
        ends: dict[tuple[str, bool], dict[str, set[str]]] = {
            (p, b): {} for p in ns.SCHEMA_PREDICATES for b in (False, True)
        }
        for subject, predicate, value in self.axioms:
            ends[predicate, False].setdefault(subject, set()).add(value)
            ends[predicate, True].setdefault(value, set()).add(subject)
        return ends

    @cached_property
    def cyclic(self) -> dict[str, dict[str, str]]:
        """For each term that is stated to be under itself, by kind of link, the next term on the way."""
        found: dict[str, dict[str, str]] = {}
        for link in HIERARCHIES:
            above = defaultdict(set, self.axiom_ends[link, False])
            for group in on_cycles({axiom.subject for axiom in self.local_axioms}, above.__getitem__):
                for term in group:
                    found.setdefault(term, {})[link] = min(above[term] & group)
        return found

    def _classes_at(self, prop: str, end: End) -> frozenset[str]:
        """The declared domain or range, and every class above it."""
        return frozenset().union(*map(self.superclasses, self.own_classes(prop, end)))


def _forward_names_first(link: PropertyLink) -> tuple[bool, PropertyLink]:
    """The CRM says most things twice, once for each direction's name; proofs should quote the forward one."""
    return any(axiom.subject != link.sub for axiom in link.axioms), link


@lru_cache(maxsize=16)
def schema_with(
    axioms: frozenset[Triple], transitive: frozenset[str], rules: tuple[Rule, ...], policy: Policy
) -> Schema:
    return Schema(axioms, transitive, rules, policy)
