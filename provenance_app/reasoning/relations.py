"""The fundamental relations (after Alexiev), each a path from a thing to the value that a curator asks for."""

from dataclasses import replace
from typing import NamedTuple

from ..vocabulary.crm import crm
from ..vocabulary.namespaces import SKOS
from ..vocabulary.spelling import canonical_property
from .paths import Either, IsA, Link, Path, Repeat, Then


def _links(codes: str, *, avoids_collections: bool = False) -> tuple[Link, ...]:
    return tuple(Link(*canonical_property(crm(code)), avoids_collections) for code in codes.split())


def _path(part: Path | str) -> Path:
    """A string is any one of the properties that it names."""
    return Either(_links(part)) if isinstance(part, str) else part


def _then(*steps: Path | str) -> Path:
    return Then(tuple(map(_path, steps)))


def _either(*ways: Path | str) -> Path:
    return Either(tuple(map(_path, ways)))


_CONTAINING = _links("P46 P106 P148 P128", avoids_collections=True)
_SIMILAR = tuple(replace(link, unless_only=crm("P128")) for link in _links("P130 P130i"))

WHOLE = Repeat(_links("P46i P106i P148i", avoids_collections=True))
PARTS = Repeat(_CONTAINING[:3])
CONTENT = Repeat(_CONTAINING)
UP = Repeat(_links("P9i P10"))
MAKING = _then(CONTENT, "P92i P31i", Repeat(_links("P9")))
ABOUT = _then(Repeat(_CONTAINING + _SIMILAR), "P62 P67")
BROADER = Repeat((*_links("P127"), Link(SKOS + "broader")))
WITHIN = Repeat(_links("P89"))
GROUPS = Repeat(_links("P107i"))

_MAKERS_HOME = _then("P14", GROUPS, _either("P74", _then("P92i", UP, "P7")))
_ORIGIN = _either("P53 P54", _then("P92i", UP, _either("P7", _MAKERS_HOME)), _then("P24i P25i", UP, "P7 P26 P27"))


class Relation(NamedTuple):
    path: Path
    value_class: str
    """What a picker offers."""


_PLACE, _PERIOD, _ACTOR = map(crm, ["E53", "E4", "E39"])
RELATIONS = {
    "from_place": Relation(_then(_either(_then(WHOLE, _ORIGIN), _then(MAKING, "P7")), WITHIN), _PLACE),
    "located_in": Relation(_then(WHOLE, "P53 P54", WITHIN), _PLACE),
    "about_place": Relation(_then(ABOUT, IsA(_PLACE)), _PLACE),
    "about_event": Relation(_then(ABOUT, IsA(_PERIOD)), _PERIOD),
    "present_at": Relation(_then(WHOLE, "P12i", UP), _PERIOD),
    "met_actor": Relation(_either(_then(WHOLE, "P12i", "P12", IsA(_ACTOR)), "P49 P51"), _ACTOR),
    "by_actor": Relation(_then(MAKING, "P14", GROUPS), _ACTOR),
    "made_of": Relation(_then(_either(_then(CONTENT, "P45"), _then(MAKING, "P126")), BROADER), ""),
    "has_type": Relation(_then(CONTENT, "P2", BROADER), ""),
    "used_technique": Relation(_then(MAKING, "P32", BROADER), ""),
    "identified_by": Relation(_then(PARTS, "P1"), crm("E41")),
}
DATED = _then(_either(Then(()), _then("P92i", _either(UP, Repeat(_links("P9"))))), "P4")
"""From a thing to the time-spans of its making, or from an event to its own."""
THING = crm("E70")
NOT_THINGS = frozenset(map(crm, ["E21", "E55", "E41", "E30"]))
