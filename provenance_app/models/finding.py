"""Finding entities by name and by class."""

import re
from collections.abc import Iterator

from ..vocabulary import namespaces as ns
from ..vocabulary.crm import crm
from ..vocabulary.spelling import canonical_term
from ..vocabulary.terms import is_blank, is_literal, read_literal
from .knowledge import KnowledgeBase
from .names import LABELS, NAME_TEXTS, address_name, folded

_MOST_COMPOSED = 3000
"""Up to this many entities are sorted by the names that pages show; composing more would take too long."""
_SMALL = 20_000
"""Up to this many statements, every search also looks at the names of entities that were given none."""


def find(base: KnowledgeBase, text: str = "", cls: str = "") -> list[str]:
    """With a text, best match first; otherwise in the order of their names."""
    cls = canonical_term(cls)
    if not text.strip():
        return base.derived(("members", cls, base.names.language), lambda: by_name(base, _members(base, cls)))
    found = _matching(base, text.strip())
    return [entity for entity in found if base.facts.classes(entity, frozenset([cls]))] if cls else found


def by_name(base: KnowledgeBase, entities: set[str]) -> list[str]:
    if len(entities) <= _MOST_COMPOSED:
        return sorted(entities, key=lambda entity: (natural(base.names(entity)), entity))
    first = {entity: name for name, entity in reversed(_index(base))}
    return sorted(entities, key=lambda entity: (entity not in first, first.get(entity, ""), entity))


def natural(name: str) -> list[str]:
    """A sort key that ignores case and accents, and puts "Scan 2" before "Scan 10"."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", folded(name))]


def _members(base: KnowledgeBase, cls: str) -> set[str]:
    facts = base.facts
    if cls:
        return facts.members(cls)
    typed = {fact.subject for fact in facts.stated.facts(ns.TYPE)}
    return typed | facts.nodes(*(facts.stated.properties - ns.SCHEMA_PREDICATES))


def _matching(base: KnowledgeBase, text: str) -> list[str]:
    if ":" in text and " " not in text and base.facts.stated.mentions(text):
        return [text]
    found = _hits(_index(base), folded(text))
    if not found or sum(base.facts.statements.tally.predicates.values()) <= _SMALL:
        found += _hits(base.derived(("unnamed", base.names.language), lambda: _unnamed_index(base)), folded(text))
    return found


def _hits(index: list[tuple[str, str]], wanted: str) -> list[str]:
    words = wanted.split()
    hits = [(name, entity) for name, entity in index if all(word in name for word in words)]
    hits.sort(key=lambda hit: (hit[0] != wanted, not hit[0].startswith(wanted), len(hit[0])))
    return list(dict.fromkeys(entity for _, entity in hits))


def _index(base: KnowledgeBase) -> list[tuple[str, str]]:
    return base.derived("names", lambda: sorted((folded(text), entity) for text, entity in _given_names(base)))


def _unnamed_index(base: KnowledgeBase) -> list[tuple[str, str]]:
    """Entities without a given name, by the name that pages show or, where they are too many, by their address."""
    unnamed = _members(base, "") - {entity for _, entity in _index(base)} - {n for _, _, n in base.facts.of(crm("P1"))}
    if len(unnamed) <= 2 * _MOST_COMPOSED:
        return sorted((folded(base.names(entity)), entity) for entity in unnamed)
    return sorted((folded(address_name(entity)), entity) for entity in unnamed if not is_blank(entity))


def _given_names(base: KnowledgeBase) -> Iterator[tuple[str, str]]:
    facts = base.facts
    names = set()
    for entity, _, name in facts.of(crm("P1")):
        names.add(name)
        texts = [name] if is_literal(name) else [text for prop in NAME_TEXTS for text in facts.objects(name, prop)]
        yield from ((read_literal(text).text, entity) for text in texts if is_literal(text))
    for prop in LABELS:
        for entity, _, text in facts.of(prop):
            if is_literal(text) and entity not in names:
                yield read_literal(text).text, entity
