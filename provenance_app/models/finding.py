"""Finding entities by name and by class."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from ..reasoning.facts import Facts
from ..reasoning.statements import Overlay
from ..vocabulary import namespaces as ns
from ..vocabulary.crm import crm
from ..vocabulary.spelling import canonical_property, canonical_term
from ..vocabulary.terms import Triple, is_literal, read_literal
from .knowledge import KnowledgeBase
from .names import LABELS, NAME_TEXTS, folded
from .text_index import has_words, hits, words_in, words_of

MOST_FOUND = 10_000
_MOST_HITS = 100_000
_MOST_COMPOSED = 3000
"""Up to this many entities are sorted by the names that pages show; composing more would take too long."""
_SMALL, _MEDIUM = 20_000, 50_000
"""Entities without a given name are found by their composed one: always in a small store, at need in a medium one."""
_NAMED_BY = crm("P1")


def find(base: KnowledgeBase, text: str = "", cls: str = "", most: int = MOST_FOUND) -> list[str]:
    """With a text, the best `most` matches, best first; otherwise all, in the order of their names."""
    facts, cls, text = base.facts, canonical_term(cls), text.strip()
    if not text:
        return base.derived(("members", cls, base.names.language), lambda: by_name(base, _members(base, cls)))
    among, wanted, ranks = frozenset([cls]), words_of(text)[:20], dict[str, tuple[int, ...]]()

    def consider(named: Iterable[tuple[list[str], str]]) -> None:
        for words, entity in named:
            if len(ranks) >= most:
                return
            if entity in ranks or not cls or facts.classes(entity, among):
                rank = (
                    words != wanted,
                    not set(wanted) <= set(words),
                    not words[0].startswith(wanted[0]),
                    len("".join(words)),
                )
                ranks[entity] = min(rank, ranks.get(entity, rank))

    if ":" in text and " " not in text and facts.stated.mentions(text):
        return [text] if not cls or facts.classes(text, among) else []
    if wanted:
        consider((words_in(hit.object), entity) for hit in texts(base, wanted) for entity in _named(facts, hit))
        if sum(facts.statements.tally.predicates.values()) <= (_SMALL if ranks else _MEDIUM):
            unnamed = base.derived(("unnamed", base.names.language), lambda: _unnamed(base))
            consider(one for one in unnamed if has_words(one[0], wanted))
    return sorted(ranks, key=lambda entity: (ranks[entity], entity))


def texts(base: KnowledgeBase, wanted: list[str]) -> Iterator[Triple]:
    """The stated facts whose text has a word that starts with each of these, shortest first."""
    statements, pending = base.facts.statements, list[Triple]()
    while not base.is_committed and isinstance(statements, Overlay):
        pending += [s.triple for s in statements.delta.added if has_words(words_in(s.object), wanted)]
        statements = statements.base
    for subject, written, value in islice(chain(pending, hits(wanted, base.revision)), _MOST_HITS):
        if value in base.facts.statements.lookup(written, False)(subject):
            yield Triple(subject, canonical_property(written)[0], value)


def name_texts(facts: Facts, prop: str) -> bool:
    """Whether a property gives the text of a name."""
    return any(above in NAME_TEXTS for above, _ in facts.schema.superproperties(prop))


def _named(facts: Facts, text: Triple) -> Iterable[str]:
    """The entities of which a text is a name."""
    above = {reading.property for reading in facts.schema.superproperties(text.predicate)}
    if not above.isdisjoint(NAME_TEXTS) and (owners := facts.links(_NAMED_BY, text.subject, True)):
        return sorted(owners)
    return [text.subject] if _NAMED_BY in above or not above.isdisjoint(LABELS) else []


def by_name(base: KnowledgeBase, entities: set[str]) -> list[str]:
    if len(entities) <= _MOST_COMPOSED:
        return sorted(entities, key=lambda entity: (natural(base.names(entity)), entity))
    first = {entity: name for name, entity in reversed(given_names(base))}
    return sorted(entities, key=lambda entity: (entity not in first, first.get(entity, ""), entity))


def natural(name: str) -> list[str]:
    """A sort key that ignores case and accents, and puts "Scan 2" before "Scan 10"."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", folded(name))]


def given_names(base: KnowledgeBase) -> list[tuple[str, str]]:
    """Every name that was given, folded, with its entity, in order."""

    def read() -> list[tuple[str, str]]:
        facts = base.facts
        naming = {*LABELS, *NAME_TEXTS, _NAMED_BY}
        props = [p for p in facts.stated.valued if any(above in naming for above, _ in facts.schema.superproperties(p))]
        stated = (fact for prop in props for fact in facts.stated.facts(prop) if is_literal(fact.object))
        return sorted({(folded(read_literal(f.object).text), entity) for f in stated for entity in _named(facts, f)})

    return base.derived("names", read)


def _members(base: KnowledgeBase, cls: str) -> set[str]:
    facts = base.facts
    if cls:
        return facts.members(cls)
    typed = {fact.subject for fact in facts.stated.facts(ns.TYPE)}
    return typed | facts.nodes(*(facts.stated.properties - ns.SCHEMA_PREDICATES))


def _unnamed(base: KnowledgeBase) -> list[tuple[list[str], str]]:
    namings = list(base.facts.of(_NAMED_BY))
    numbered = set(filter(base.names.identifier, {fact.subject for fact in namings}))
    named = ({entity for _, entity in given_names(base)} - numbered) | {fact.object for fact in namings}
    composed = ((words_of(base.names(entity)), entity) for entity in _members(base, "") - named)
    return sorted((one for one in composed if one[0]), key=lambda one: (len(one[0]), one))
