"""A museum collection made of workshops that share nothing, so that a question has the same answer at any size."""

from collections.abc import Iterator
from hashlib import blake2b

from .terms import CARRIED_OUT_BY, CONSISTS_OF, CRM, EX, LABEL, TYPE, Triple

WORKS = 10
"""In each workshop; each has two parts."""
STATEMENTS = 15 + 17 * WORKS
"""In each workshop."""
_KINDS = ("vase", "chair", "clock", "lamp", "mirror")
_ASKED = {"by_actor": "guild", "made_of": "substance", "located_in": "town"}
RELATIONS = tuple(_ASKED)


def word(workshop: int) -> str:
    """It is in the names of that workshop's works, and in no others."""
    return "".join("bcdfghklmnprstvz"[byte % 16] for byte in blake2b(b"%d" % workshop, digest_size=10).digest())


def works(workshop: int) -> list[str]:
    return [f"{EX}w{workshop}_work{number}" for number in range(WORKS)]


def value(relation: str, workshop: int) -> str:
    return f"{EX}w{workshop}_{_ASKED[relation]}"


def things(relation: str, workshop: int) -> list[str]:
    """What a search for the relation's `value` finds."""
    ends = {"by_actor": [""], "made_of": ["", "_lid"], "located_in": ["", "_lid", "_foot"]}[relation]
    return sorted(work + end for work in works(workshop) for end in ends)


def _entity(entity: str, cls: str, label: str) -> Iterator[Triple]:
    yield entity, TYPE, CRM + cls
    yield entity, LABEL, f'"{label}"'


def generate(workshops: int) -> Iterator[Triple]:
    for workshop in range(workshops):
        guild, substance, town = (value(relation, workshop) for relation in RELATIONS)
        maker, material, room = (f"{EX}w{workshop}_{name}" for name in ("maker", "material", "room"))
        classes = {maker: "E21_Person", guild: "E74_Group", room: "E53_Place", town: "E53_Place"}
        for entity, cls in {**classes, material: "E57_Material", substance: "E57_Material"}.items():
            yield from _entity(entity, cls, f"{entity.rpartition('_')[2].title()} {workshop}")
        yield guild, CRM + "P107_has_current_or_former_member", maker
        yield material, CRM + "P127_has_broader_term", substance
        yield room, CRM + "P89_falls_within", town
        for number, work in enumerate(works(workshop)):
            yield from _entity(work, "E22_Human-Made_Object", f"{word(workshop).title()} {_KINDS[number % 5]} {number}")
            for part in ("lid", "foot"):
                yield from _entity(f"{work}_{part}", "E22_Human-Made_Object", f"{part.title()} {workshop}.{number}")
                yield work, CRM + "P46_is_composed_of", f"{work}_{part}"
            yield f"{work}_lid", CRM + "P45_consists_of", material
            yield work, CRM + "P53_has_former_or_current_location", room
            yield from _entity(f"{work}_making", "E12_Production", f"Making {workshop}.{number}")
            yield from _entity(f"{work}_finish", "E7_Activity", f"Finishing {workshop}.{number}")
            yield f"{work}_making", CRM + "P92_brought_into_existence", work
            yield f"{work}_making", CONSISTS_OF, f"{work}_finish"
            yield f"{work}_finish", CARRIED_OUT_BY, maker
