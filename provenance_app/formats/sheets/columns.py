"""What a row can be about, what a column can say of it, and the headings that suggest each."""

import re
from typing import NamedTuple

TEMPLATE = ("activity", "part of", "carried out by", "used", "place", "dates", "note")
IGNORE = "ignore"


class Link(NamedTuple):
    """A column of names. A name that matches nothing becomes a new entity of the class `cls`."""

    prop: str
    family: str
    cls: str
    backwards: bool = False


class Kind(NamedTuple):
    label: str
    family: str
    cls: str
    links: dict[str, Link]

    @property
    def roles(self) -> set[str]:
        dated = DATED if self.family in ("activity", "thing") else ()
        return {IGNORE, "name", "identifier", "note", *dated, *self.links}


FAMILIES = {"activity": "E7", "actor": "E39", "thing": "E70", "place": "E53", "type": "E55"}
"""Within a family one name means one entity, which is looked for among the members of this class."""

ROLES = {
    IGNORE: "Leave out",
    "name": "Name",
    "identifier": "Identifier",
    "type": "Type",
    "part of": "Part of",
    "carried out by": "Carried out by, or made by",
    "used": "Used",
    "object": "Object acquired, produced or moved",
    "from": "From",
    "to": "To",
    "owner": "Current owner",
    "place": "Place",
    "dates": "Dates",
    "begin": "Begin date",
    "end": "End date",
    "note": "Note",
}
DATED = ("dates", "begin", "end")
SINGLE = ("name", "identifier", *DATED)
OF_PRODUCTION = ("carried out by", "used", *DATED)
"""In a row about an object, these describe its making."""

_ANY = {"type": Link("P2", "type", "E55")}
_WORK = {**_ANY, "carried out by": Link("P14", "actor", "E39"), "used": Link("P16", "thing", "E70")}
_ACTIVITY = {**_WORK, "part of": Link("P9", "activity", "E7", True), "place": Link("P7", "place", "E53")}
_ACQUISITION = {
    "object": Link("P24", "thing", "E18"),
    "from": Link("P23", "actor", "E39"),
    "to": Link("P22", "actor", "E39"),
}
_MOVE = {
    "object": Link("P25", "thing", "E19"),
    "from": Link("P27", "place", "E53"),
    "to": Link("P26", "place", "E53"),
}
_OBJECT = {
    "part of": Link("P46", "thing", "E18", True),
    "owner": Link("P52", "actor", "E39"),
    "place": Link("P53", "place", "E53"),
}
_ACTOR = {**_ANY, "part of": Link("P107", "actor", "E74", True), "place": Link("P74", "place", "E53")}
KINDS = {
    "activity": Kind("an activity", "activity", "E7", _ACTIVITY),
    "acquisition": Kind("an acquisition", "activity", "E8", _ACTIVITY | _ACQUISITION),
    "production": Kind("a production", "activity", "E12", _ACTIVITY | {"object": Link("P108", "thing", "E24")}),
    "move": Kind("a move", "activity", "E9", _ACTIVITY | _MOVE),
    "object": Kind("an object", "thing", "E22", _WORK | _OBJECT),
    "person": Kind("a person", "actor", "E21", _ACTOR),
    "group": Kind("a group", "actor", "E74", _ACTOR),
    "place": Kind("a place", "place", "E53", {**_ANY, "part of": Link("P89", "place", "E53")}),
}

_HINTS = {
    "part of": "part of|parent|belongs to|project|campaign",
    "carried out by": "carried out by|by|who|actor|agent|artist|maker|creator|operator|performer|conservator",
    "from": "seller|vendor|donor|previous owner|former owner",
    "to": "buyer|purchaser|recipient|new owner",
    "identifier": "id|identifier|number|no|nr|inv|ref",
    "begin": "begin|start|started|opened|opening|earliest|date from|from date",
    "end": "end|ended|finish|finished|until|closed|closing|latest|date to|to date",
    "dates": "dates|date|year|when|period",
    "used": "used|equipment|instrument|tool|tools|device",
    "owner": "owner",
    "place": "place|location|where|venue|city|site",
    "type": "type|kind|category|classification",
    "note": "note|notes|comment|comments|remark|remarks|description|provenance",
    "name": "activity|name|title|label|event|exhibition|task",
    "object": "object|artwork|item",
}


def plain(heading: str) -> str:
    """As lower-case words: "BeginISODate" is "begin iso date"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", heading[:200])
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


def key(heading: str) -> str:
    """What stays the same when a heading is typed in another case or spacing."""
    return re.sub(r"[\W_]+", "", heading.casefold()) or heading


def suggested(heading: str) -> str:
    words = plain(heading)
    hinted = (role for role, hints in _HINTS.items() if re.search(rf"\b(?:{hints})\b", words))
    return words if words in ROLES else next(hinted, IGNORE)
