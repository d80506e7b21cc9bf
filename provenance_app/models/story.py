"""The story of a thing or an actor: its events, in order."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from ..formats.dates import HistoricalDate
from ..reasoning.leading import most_specific
from ..vocabulary.crm import crm
from ..vocabulary.terms import Triple, is_literal
from .finding import natural
from .knowledge import KnowledgeBase

MOST_ENTRIES = 500
_CONCERNING = [crm(code) for code in ("P24", "P30", "P39", "P34", "P12")]
_BEFORE = [crm(code) for code in ("P183", "P182", "P176", "P120")]
_EXHIBITION = "http://vocab.getty.edu/aat/300054766"
_KINDS = {
    "owner": "P24",
    "keeper": "P30",
    "digitisation": "L1",
    "making": "P92",
    "end": "P93",
    "move": "P25",
    "treatment": "P31",
    "examination": "P39",
}
_P2, _P7, _P9, _P14, _P22, _P23 = (crm(code) for code in ("P2", "P7", "P9", "P14", "P22", "P23"))
_UNDATED = (1,)


@dataclass(frozen=True)
class Entry:
    event: str
    kind: str
    fact: Triple
    """What puts it in the story."""
    when: str
    actors: list[Triple]
    sellers: list[Triple]
    places: list[str]
    gap: tuple[str, str] | None = None
    """Before it: the last known owner, and whoever it came from. Either is "" where unknown."""


class Story:
    def __init__(self, base: KnowledgeBase, entity: str) -> None:
        self._facts, self._names, self._entity = base.facts, base.names, entity
        self.is_of_actor = bool(base.facts.classes(entity, frozenset([crm("E39")])))
        found = {e: prop for prop in reversed(_CONCERNING) for e in base.facts.subjects(prop, entity)}
        self.count = len(found)
        stated_first = (
            sorted(found, key=lambda e: not self._names.stated(e, crm("P4"))) if len(found) < 20_000 else found
        )
        self._links = {event: found[event] for event in list(stated_first)[:MOST_ENTRIES]}

    def entries(self, most: int = MOST_ENTRIES) -> list[Entry]:
        links = {
            event: most_specific(self._facts, Triple(event, prop, self._entity)) for event, prop in self._links.items()
        }
        kinds = {event: self._kind(fact) for event, fact in links.items()}
        entries, owners, last_sale, last_event = [], None, set[str](), set[str]()
        for event in self._in_order(kinds)[:most]:
            is_sale = kinds[event] == "owner"
            actors = self._linked(event, _P22 if is_sale else _P14) or self._linked(event, _P14)
            sellers = self._linked(event, _P23) if is_sale else []
            gap = _gap(owners, {fact.object for fact in sellers}) if is_sale else None
            if is_sale:
                buyers, family = {fact.object for fact in self._linked(event, _P22)}, set(self._and_wholes(event))
                if event in last_sale or family & last_event:  # A part of one acquisition is no second one.
                    gap, buyers = None, buyers or owners or set()
                owners, last_sale, last_event = buyers, family, {event}
            when = next(filter(None, map(self._names.when, self._family(event))), "")
            places = next(filter(None, (self._places(near) for near in self._and_wholes(event))), [])
            entries.append(Entry(event, kinds[event], links[event], when, actors, sellers, places, gap))
        return entries

    def _linked(self, event: str, prop: str) -> list[Triple]:
        # Who else inherited each of an actor's events would be asked all the way up, hundreds of times.
        found = self._names.stated(event, prop) if self.is_of_actor else self._facts.objects(event, prop)
        ends = sorted(end for end in found if not is_literal(end))[:6]
        return [most_specific(self._facts, Triple(event, prop, end)) for end in ends]

    def _places(self, event: str) -> list[str]:
        return sorted(self._facts.objects(event, crm("P26")) or self._facts.objects(event, _P7))[:3]

    def _kind(self, fact: Triple) -> str:
        facts, event = self._facts, fact.subject
        for kind, code in _KINDS.items():
            if not self.is_of_actor and facts.holds(fact._replace(predicate=crm(code))):
                return kind
        types = facts.objects(event, _P2)
        is_exhibition = _EXHIBITION in types or any("exhibit" in self._names(one).lower() for one in types)
        return "exhibition" if is_exhibition else "event"

    def _and_wholes(self, event: str) -> list[str]:
        """Dates and places are often given for the whole of which the event is a part."""
        found = [event]
        while len(found) < 6 and (wholes := self._facts.links(_P9, found[-1], True).difference(found)):
            found.append(min(wholes))
        return found

    def _family(self, event: str) -> list[str]:
        return [*self._and_wholes(event), *self._names.stated(event, _P9)[:5]]

    def _date(self, event: str) -> HistoricalDate | None:
        return next((date for near in self._family(event) for date in self._names.period(near) if date), None)

    def _in_order(self, kinds: dict[str, str]) -> list[str]:
        """By date. An undated event follows what it is known or numbered to follow, and otherwise comes last."""
        keys: dict[str, tuple[int, ...]] = {}
        for event, kind in kinds.items():
            date = self._date(event)
            keys[event] = (0, *date.sort_key) if date else (-1,) if kind == "making" else _UNDATED
        earlier = self._earlier(kinds)
        try:
            order = list(TopologicalSorter(earlier).static_order())
        except CycleError:
            order = []
        for event in order:
            if keys[event] == _UNDATED and earlier[event]:
                keys[event] = (*max(keys[one] for one in earlier[event]), 0)
        for event, before in [(later, one) for later in reversed(order) for one in earlier[later]]:
            if keys[before][0] == _UNDATED[0] and keys[event][0] == 0:
                keys[before] = keys[event]
        position = {event: number for number, event in enumerate(order)}
        return sorted(kinds, key=lambda e: (keys[e], kinds[e] != "making", position.get(e, 0), natural(e)))

    def _earlier(self, kinds: dict[str, str]) -> dict[str, set[str]]:
        standing_for = {near: event for event in kinds for near in self._and_wholes(event)[1:2]} | {e: e for e in kinds}
        earlier: dict[str, set[str]] = {event: set() for event in sorted(kinds, key=natural)}
        for near, event in standing_for.items():
            before = (one for prop in _BEFORE for one in self._names.stated(near, prop, True))
            earlier[event].update(standing_for[one] for one in before if standing_for.get(one, event) != event)
        series = defaultdict(list)
        for event in (event for event in earlier if kinds[event] == "owner"):
            if numbered := re.fullmatch(r"(.*[^\da-f])\d{1,2}", event):
                series[numbered[1]].append(event)
        for events in series.values():
            for first, second in pairwise(events):
                if not (earlier[second] or (self._date(first) and self._date(second))):
                    earlier[second].add(first)
        return earlier


def _gap(owners: Iterable[str] | None, sellers: set[str]) -> tuple[str, str] | None:
    """The chain is whole where a thing came from its last known owner. The first owner has none before."""
    if owners is None or not sellers.isdisjoint(owners):
        return None
    return min(owners, default=""), min(sellers, default="")
