"""Problems that break no schema but are probably mistakes: of one entity, or of everything."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain, islice
from typing import NamedTuple

from ...vocabulary import namespaces as ns
from ...vocabulary.crm import BY_IRI, crm
from ...vocabulary.spelling import nearest_term
from ...vocabulary.terms import Triple, is_literal
from ..cycles import cycle_through
from ..facts import Facts
from ..proofs import rule_of
from ..reduce import redundant
from ..rules import PART_OF, End
from ..walks import on_cycles
from .kinds import Kind, is_common, is_schema
from .problem import Problem
from .violations import Violations, is_misspelt

_ACTIVITY, _COLLECTION = crm("E7"), crm("E78")
_P4, _P9, _P14, _P16, _P46 = map(crm, ["P4", "P9", "P14", "P16", "P46"])
_MOST_TRIED = 20
"""Of an entity's values for one property, so that the page of a crowd opens quickly."""


class Extent(NamedTuple):
    """The first and the last day that an event or a time-span may cover, in any form that sorts."""

    first: tuple[int, ...] | None
    last: tuple[int, ...] | None
    is_approximate: bool


class Quality:
    def __init__(self, facts: Facts, extent: Callable[[str], Extent]) -> None:
        self._facts, self._extent, self._violations = facts, extent, Violations(facts)
        self._misfits = cache(self._out_of_place)

    def __iter__(self) -> Iterator[Problem]:
        facts = self._facts
        yield from map(_as_unknown, self._violations)
        for prop in sorted(PART_OF & facts.plans.live):
            groups = on_cycles(facts.nodes(prop), lambda node, prop=prop: facts.links(prop, node, False))  # type: ignore[misc]
            yield from (problem for group in groups for problem in self._cycle(min(group), prop))
        for entity in sorted({fact.subject for fact in facts.stated.facts(ns.TYPE)}):
            yield from self._wrong_classes(entity)
        yield from self._redundant()
        yield from chain.from_iterable(map(self._no_actor, sorted(facts.members(_ACTIVITY))))
        yield from chain.from_iterable(map(self._dates, sorted({fact.subject for fact in facts.of(_P4)})))
        for collection in sorted(facts.members(_COLLECTION)):
            yield from self._collection_use(sorted(facts.subjects(_P16, collection)), [collection])

    def of(self, entity: str) -> Iterator[Problem]:
        facts = self._facts
        yield from map(_as_unknown, self._violations.of_term(entity))
        for prop in sorted(facts.stated.properties - ns.SCHEMA_PREDICATES):
            if prop in facts.stated.valued or prop not in PART_OF:
                yield from self._violations.of_values(prop, [entity])
            for value in sorted(
                {o for look in facts.stated.lookups(prop, False) for o in islice(look(entity), _MOST_TRIED)}
            ):
                if rule_of(facts, Triple(entity, prop, value)):
                    yield Problem("redundant", entity, (prop, value))
        for prop in sorted(PART_OF & facts.plans.live):
            yield from self._cycle(entity, prop)
        yield from self._wrong_classes(entity)
        if facts.classes(entity, frozenset([_ACTIVITY])):
            yield from self._no_actor(entity)
            used = {o for lookup in facts.plans.of(_P16).forwards for o in islice(lookup(entity), _MOST_TRIED)}
            yield from self._collection_use(
                [entity], [o for o in sorted(used) if facts.classes(o, frozenset([_COLLECTION]))]
            )
        yield from self._dates(entity)

    def _cycle(self, entity: str, prop: str) -> Iterator[Problem]:
        if cycle := cycle_through(self._facts, prop, entity):
            yield Problem("part-cycle", entity, (prop, cycle[-2]))

    def _wrong_classes(self, entity: str) -> Iterator[Problem]:
        """A class that nobody has declared, or one from a common vocabulary, could be anything."""
        facts, kinds = self._facts, self._violations.kinds
        classes = facts.stated.classes(entity) - {ns.RESOURCE, ns.OWL + "NamedIndividual"}
        if not classes or any(is_common(c) or not kinds.is_declared(c, Kind.CLASS) for c in classes):
            return
        reported = set()
        for prop, end, wanted in self._misfits(frozenset(classes)):
            far = next((far for lookup in facts.stated.lookups(prop, bool(end)) for far in lookup(entity)), None)
            if far and wanted not in reported:
                reported.add(wanted)
                link = (far, prop, entity) if end else (entity, prop, far)
                yield Problem("wrong-class", entity, (min(classes), wanted, *link))

    def _out_of_place(self, classes: frozenset[str]) -> list[tuple[str, End, str]]:
        """The ends of properties at which something of these classes is out of place, with the class wanted there."""
        schema = self._facts.schema
        beneath = frozenset().union(*map(schema.subclasses, classes))
        return [
            (prop, end, wanted)
            for prop in sorted(self._facts.stated.properties)
            for end in End
            for wanted in sorted(schema.wanted_classes(prop, end))
            if beneath.isdisjoint(schema.subclasses(wanted)) and not is_common(wanted)
        ]

    def _redundant(self) -> Iterator[Problem]:
        """Stating a class that a link implies is good practice, so those are counted and not listed."""
        facts, counted = self._facts, Counter[str]()
        for fact in sorted(redundant(facts)):
            others = facts.stated.classes(fact.subject) - {fact.object} if fact.predicate == ns.TYPE else None
            if others is not None and others.isdisjoint(facts.schema.subclasses(fact.object)):
                counted[fact.object] += 1
            elif not is_schema(fact) or fact.subject not in BY_IRI:
                yield Problem("redundant", fact.subject, fact[1:])
        yield from (Problem("redundant", cls, (f"{count:,}",)) for cls, count in counted.most_common())

    def _no_actor(self, activity: str) -> Iterator[Problem]:
        if not self._facts.is_at(activity, _P14, End.SUBJECT):
            yield Problem("no-actor", activity)

    def _dates(self, event: str) -> Iterator[Problem]:
        own = self._extent(event)
        if own.first and own.last and own.first > own.last:
            yield Problem("dates", event)
        elif own.first or own.last:
            for whole in sorted(self._dated_wholes(event)):
                if _is_outside(own, self._extent(whole)):
                    yield Problem("dates", event, (whole,))

    def _dated_wholes(self, event: str) -> list[str]:
        found, seen, todo = list[str](), {event}, [event]
        while todo:
            for whole in self._facts.links(_P9, todo.pop(), True) - seen:
                seen.add(whole)
                (found if any(self._extent(whole)[:2]) else todo).append(whole)
        return found

    def _collection_use(self, activities: Iterable[str], collections: list[str]) -> Iterator[Problem]:
        facts = self._facts
        if any(rule.id == "R2" for rule in facts.schema.rules):
            filled = [c for c in collections if not is_literal(c) and facts.is_at(c, _P46, End.SUBJECT)]
            yield from (Problem("collection-use", one, (whole,)) for one in activities for whole in filled)


def _as_unknown(problem: Problem) -> Problem:
    if not is_misspelt(problem):
        return problem
    nearest = nearest_term(problem.entity)
    return Problem("unknown-term", problem.entity, (nearest,) if nearest else ())


def _is_outside(part: Extent, whole: Extent) -> bool:
    """A part whose dates enclose its whole's is only less precise, and an approximate date may stick out."""
    if whole.first and whole.last and whole.first > whole.last:
        return False
    if (part.last and whole.first and part.last < whole.first) or (
        part.first and whole.last and part.first > whole.last
    ):
        return True
    if part.is_approximate or whole.is_approximate or not (part.first and part.last and whole.first and whole.last):
        return False
    return (part.first < whole.first and part.last < whole.last) or (
        part.last > whole.last and part.first > whole.first
    )


def completeness(facts: Facts) -> dict[str, dict[str, int]]:
    """How many activities have a known actor, and how many parts a known use, as stated and after inference."""

    def shares(members: set[str], prop: str, end: End) -> dict[str, int]:
        plan = facts.plans.of(prop)
        stated = sum(any(lookup(m) for lookup in (plan.backwards if end else plan.forwards)) for m in members)
        return {"all": len(members), "stated": stated, "inferred": sum(facts.is_at(m, prop, end) for m in members)}

    parts = {node for node in facts.nodes(_P46) if facts.links(_P46, node, True)}
    return {"activities": shares(facts.members(_ACTIVITY), _P14, End.SUBJECT), "parts": shares(parts, _P16, End.OBJECT)}
