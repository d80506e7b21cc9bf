"""Entities that are probably the same, by name and class."""

from collections import defaultdict
from collections.abc import Iterator

from ..vocabulary.crm import crm
from ..vocabulary.terms import is_blank
from .finding import find, given_names, natural
from .knowledge import KnowledgeBase
from .text_index import words_of

_DESCRIBING = frozenset(map(crm, ["E41", "E52", "E54", "E33", "E13"]))
"""Many of these share a text without being the same."""
_MOST_OF_A_NAME = 5


def likely_groups(base: KnowledgeBase) -> list[list[str]]:
    """The largest first. The first of each is the one to keep: one with an address of its own, if there is any."""

    def groups() -> Iterator[list[str]]:
        named = defaultdict(set)
        for name, entity in given_names(base):
            named[_key(name)].add(entity)
        for key in sorted(key for key, entities in named.items() if key and len(entities) > 1):
            left = sorted((e for e in named[key] if _key(_name(base, e)) == key), key=lambda e: (is_blank(e), e))
            for _group in range(_MOST_OF_A_NAME):
                group = left[:1] + [other for other in left[1:] if _could_be_one(base, left[0], other)]
                left = sorted(set(left).difference(group), key=lambda e: (is_blank(e), e))
                yield from [group] if len(group) > 1 else []

    def in_order() -> list[list[str]]:
        return sorted(groups(), key=lambda group: (-len(group), natural(base.names(group[0]))))

    return base.derived(("duplicates", base.names.language), in_order)


def likely_for(base: KnowledgeBase, entity: str) -> list[str]:
    found = find(base, _name(base, entity), most=50)
    return [other for other in found if other != entity and _could_be_one(base, entity, other)]


def _name(base: KnowledgeBase, entity: str) -> str:
    return base.names.identifier(entity) or base.names(entity)


def _key(name: str) -> str:
    """The same for "Gogh, Vincent van" and "Vincent van Gogh"."""
    return " ".join(sorted(words_of(name)))


def _could_be_one(base: KnowledgeBase, one: str, other: str) -> bool:
    schema, names = base.facts.schema, base.names
    classes = [names.main_class(entity) for entity in (one, other)]
    above = [schema.superclasses(cls) for cls in classes]
    if all(classes) and classes[0] not in above[1] and classes[1] not in above[0]:
        return False
    dates = {names.when(entity) for entity in (one, other)} - {""}
    return len(dates) < 2 and all(map(_DESCRIBING.isdisjoint, above))
