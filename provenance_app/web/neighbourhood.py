"""The graph on an entity's page: its wholes and parts, with the actors, things and events attached to them."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from ..models.finding import natural
from ..reasoning.leading import can_lead, leading_ends
from ..vocabulary import namespaces as ns
from ..vocabulary.crm import crm
from ..vocabulary.terms import Triple, is_literal
from . import pictures
from .drawing import Drawing, Edge, Node, draw
from .reader import Reader

_LEVELS_UP, _WHOLES, _SIBLINGS, _PARTS, _GRANDCHILDREN = 4, 2, 3, 7, 8
_ATTACHED, _OF_ONE_KIND = 10, 6
_PASSED = [crm(code) for code in ("P14", "P16", "P12", "P128")]
_LEFT_TO_THE_TABLE = {*(crm(code) for code in ("P1", "P2", "P3", "P4", "P43", "P72", "P91")), *pictures.STRUCTURE}


class Neighbourhood:
    def __init__(self, reader: Reader, entity: str) -> None:
        self._reader, self._facts, self._entity = reader, reader.facts, entity
        self._hierarchy = dict.fromkeys([entity])
        self._crowds: list[tuple[Node, Edge]] = []
        self._attached: dict[Triple, None] = {}
        for prop in pictures.STRUCTURE:
            if prop in self._facts.plans.live:
                self._add_wholes(prop)
                self._add_parts(prop)
        self._attach()

    def drawing(self) -> Drawing:
        reader = self._reader
        terms = dict.fromkeys([*self._hierarchy, *(end for fact in self._attached for end in fact[::2])])
        shown = dict.fromkeys([*pictures.structure_among(self._facts, terms), *self._attached])
        ordered = sorted(terms, key=lambda term: (natural(reader.name(term)), term))
        nodes = [pictures.node(reader, term, term == self._entity) for term in ordered]
        edges = [pictures.edge(reader, fact, inferred=not self._facts.is_explicit(fact)) for fact in shown]
        title = _("The graph around %(name)s") % {"name": reader.name(self._entity)}
        return draw(nodes + [n for n, _e in self._crowds], edges + [e for _n, e in self._crowds], title=title)

    def _some(self, node: str, prop: str, backwards: bool, ends: set[str], room: int) -> list[str]:
        """As many as there is room for, stated ones first, with the others folded into a count."""
        stated = {end for lookup in self._facts.stated.lookups(prop, backwards) for end in lookup(node)}
        ends = {end for end in ends if not is_literal(end)}
        ordered = sorted(ends, key=lambda end: (end not in self._hierarchy, end not in stated, len(end), end))
        if len(ordered) <= room + 1:
            return ordered
        rest = ordered[room:]
        name, href = (
            self._reader.property(prop),
            self._reader.entity_href(node, property=prop, backwards=int(backwards)),
        )
        more = pictures.crowd(f"{node} {prop} {backwards}", len(rest), href, _("open the list"), beside_others=room > 0)
        source, target = (more.id, node) if backwards else (node, more.id)
        inferred = stated.isdisjoint(rest)
        description = f"{self._reader.name(node)} {self._reader.property(prop, backwards).text} {more.label}"
        structural = prop in pictures.STRUCTURE and not backwards
        self._crowds.append(
            (more, Edge(source, target, name.text, name.code, href, inferred, structural, "", description))
        )
        return ordered[:room]

    def _add_wholes(self, prop: str) -> None:
        node = self._entity
        for level in range(_LEVELS_UP):
            wholes = self._facts.links(prop, node, True) - self._hierarchy.keys()
            shown = self._some(node, prop, True, wholes, _WHOLES)
            self._hierarchy.update(dict.fromkeys(shown))
            if not shown:
                return
            if level == 0:
                siblings = self._facts.links(prop, shown[0], False) - self._hierarchy.keys()
                self._hierarchy.update(dict.fromkeys(self._some(shown[0], prop, False, siblings, _SIBLINGS)))
            node = shown[0]

    def _add_parts(self, prop: str) -> None:
        parts = self._some(self._entity, prop, False, self._facts.links(prop, self._entity, False), _PARTS)
        self._hierarchy.update(dict.fromkeys(parts))
        for part in parts:
            below = self._facts.links(prop, part, False) - self._hierarchy.keys()
            self._hierarchy.update(
                dict.fromkeys(self._some(part, prop, False, below, _GRANDCHILDREN // len(parts) - 1))
            )

    def _attach(self) -> None:
        others: set[str] = set()
        for node, prop, backwards in self._ways():
            ends = leading_ends(self._facts, prop, node, backwards)
            room = max(0, min(_OF_ONE_KIND, _ATTACHED - len(others)))
            if node == self._entity:
                shown = self._some(node, prop, backwards, ends, room) if room else []
            else:
                new = sorted(end for end in ends - others if not is_literal(end))[: room if prop == _PASSED[0] else 0]
                shown = [*sorted(ends & others), *new]
            others.update(shown)
            self._attached.update((Triple(e, prop, node) if backwards else Triple(node, prop, e), None) for e in shown)

    def _ways(self) -> Iterator[tuple[str, str, bool]]:
        """What the rules pass on comes first: for the entity, then for its hierarchy. Its other links fill the rest."""
        facts = self._facts
        props = sorted(facts.plans.live - ns.SCHEMA_PREDICATES, key=natural)
        above = {
            p: {reading.property for reading in facts.schema.superproperties(p)} for p in props if can_lead(facts, p)
        }
        drawn = [prop for prop, supers in above.items() if supers.isdisjoint(_LEFT_TO_THE_TABLE)]
        passed = list(dict.fromkeys(prop for general in _PASSED for prop in drawn if general in above[prop]))
        for node in self._hierarchy:
            yield from ((node, prop, backwards) for prop in passed for backwards in (False, True))
        rest = [prop for prop in drawn if prop not in passed and prop != crm("P10")]
        yield from ((self._entity, prop, backwards) for backwards in (False, True) for prop in rest)
