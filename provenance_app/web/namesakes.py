"""What a list says beside a name: the class, the dates and, where those leave two rows alike, a link of each."""

from collections import Counter
from collections.abc import Callable, Iterable

from django.utils.text import Truncator

from ..reasoning.leading import most_specific
from ..vocabulary.crm import crm
from ..vocabulary.terms import Triple, is_literal
from .reader import Reader

_TELLING = [
    *((crm(code), True) for code in ("P14", "P22", "P23", "P52", "P7", "P12", "P46", "P106", "P9", "P2", "P1")),
    *((crm(code), False) for code in ("P22", "P14", "P7", "P138", "P128", "P67", "P89", "P16")),
]
"""Properties, and whether they are read backwards, the most telling first."""


def captions(reader: Reader, entities: Iterable[str], when: Callable[[str], str] | None = None) -> dict[str, str]:
    parts = {entity: [reader.names.kind(entity), (when or reader.names.when)(entity)] for entity in entities}
    alike = Counter((reader.name(entity), *own) for entity, own in parts.items())
    for entity, own in parts.items():
        if alike[reader.name(entity), *own] > 1:
            own.append(_link(reader, entity))
    return {entity: " · ".join(filter(None, own)) for entity, own in parts.items()}


def _link(reader: Reader, entity: str) -> str:
    for prop, backwards in _TELLING:
        if ends := [end for end in reader.names.stated(entity, prop, backwards) if not is_literal(end)]:
            fact = Triple(ends[0], prop, entity) if backwards else Triple(entity, prop, ends[0])
            words = reader.property(most_specific(reader.facts, fact).predicate, backwards).text
            return f"{words} {Truncator(reader.name(ends[0])).chars(70)}{', …' if ends[1:] else ''}"
    return ""
