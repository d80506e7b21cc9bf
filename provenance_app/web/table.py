"""An entity's facts as a table, in both directions."""

from dataclasses import dataclass

from django.core.paginator import Page

from ..models import history
from ..models.finding import natural
from ..models.names import code
from ..reasoning.leading import can_lead, leading_ends
from ..reasoning.proofs import rule_of
from ..vocabulary import namespaces as ns
from ..vocabulary.crm import crm
from ..vocabulary.terms import Triple, is_blank, is_literal
from .origins import kept_from, origins_of
from .paging import page_of
from .reader import Reader, Sentence, Shown

_FIRST_ROWS = 10
_MOST_NAMED = 300
"""Longer lists are in the order of their addresses, since naming every row to sort them would be slow."""
_ORDER = [
    ns.TYPE,
    ns.PREFERRED_LABEL,
    ns.LABEL,
    *map(crm, ["P102", "P48", "P1", "P190", "P2", "P4", "P14", "P22", "P23", "P7", "P9", "P46", "P16"]),
]
_DESCRIBING = [crm(code) for code in ("P1", "P4", "P43")]


@dataclass(frozen=True)
class Row:
    fact: Triple
    value: Shown
    when: str
    """The value's dates, where its name does not say them: they tell one venue of an exhibition from the next."""
    sentence: Sentence
    also_inferred: bool
    origins: list[history.Origin]
    kept_from: str
    replace_href: str
    details: list[tuple[Sentence, str]]
    """What the value itself says, where it is a name, a date, a note or a blank node; each with its edit address."""


@dataclass(frozen=True)
class Group:
    property: Shown
    backwards: bool
    count: int
    rows: list[Row]
    all_href: str
    page: Page | None = None


def groups(reader: Reader, entity: str, everything: bool) -> list[Group]:
    """Without `everything`, inferred facts that only repeat a more specific one are left out."""
    facts = reader.facts
    props = [prop for prop in facts.plans.live if everything or can_lead(facts, prop)]
    found = []
    for prop in sorted([*props, ns.TYPE], key=_place):
        for backwards in (False, True):
            if ends := _ends(reader, entity, prop, backwards, everything):
                found.append(_group(reader, entity, prop, backwards, everything, len(ends), ends[:_FIRST_ROWS]))
    return found


def whole_group(reader: Reader, entity: str, prop: str, backwards: bool, everything: bool) -> Group:
    ends = _ends(reader, entity, prop, backwards, everything)
    page = page_of(reader.request, ends)
    return _group(reader, entity, prop, backwards, everything, len(ends), list(page), page)


def _place(prop: str) -> tuple[int, bool, list[str]]:
    """A source's own properties come last, or its display texts would bury the owner and the maker."""
    return _ORDER.index(prop) if prop in _ORDER else len(_ORDER), not code(prop), natural(prop)


def _ends(reader: Reader, entity: str, prop: str, backwards: bool, everything: bool) -> list[str]:
    """Stated ones first."""
    facts = reader.facts
    ends = facts.ends(prop, entity, backwards) if everything else leading_ends(facts, prop, entity, backwards)
    if prop == ns.TYPE:
        stated = facts.stated.members(entity) if backwards else facts.stated.classes(entity)
    else:
        stated = {end for lookup in facts.stated.lookups(prop, backwards) for end in lookup(entity)}
    if len(ends) > _MOST_NAMED:
        return sorted(ends, key=lambda end: (end not in stated, len(end), end))
    return sorted(ends, key=lambda end: (end not in stated, natural(reader.names(end)), end))


def _group(
    reader: Reader,
    entity: str,
    prop: str,
    backwards: bool,
    everything: bool,
    count: int,
    ends: list[str],
    page: Page | None = None,
) -> Group:
    facts = [Triple(end, prop, entity) if backwards else Triple(entity, prop, end) for end in ends]
    origins = origins_of(reader, facts)
    rows = [_row(reader, fact, backwards, origins[fact]) for fact in facts]
    href = reader.entity_href(entity, property=prop, backwards=int(backwards), all=int(everything))
    return Group(reader.property(prop, backwards), backwards, count, rows, href, page)


def _row(reader: Reader, fact: Triple, backwards: bool, origins: list[history.Origin]) -> Row:
    sentence = reader.sentence(fact)
    end, value = (fact.subject, sentence.subject) if backwards else (fact.object, sentence.object)
    when = "" if is_literal(end) else reader.names.when(end)
    return Row(
        fact=fact,
        value=value,
        when="" if when in value.text else when,
        sentence=sentence,
        also_inferred=sentence.stated and fact.predicate != ns.TYPE and rule_of(reader.facts, fact) is not None,
        origins=origins,
        kept_from=next(filter(None, (kept_from(reader, origin) for origin in origins)), ""),
        replace_href=reader.fact_href(fact, "replace", backwards=int(backwards)),
        details=[] if backwards else _details(reader, fact),
    )


def _details(reader: Reader, fact: Triple) -> list[tuple[Sentence, str]]:
    facts, value = reader.facts, fact.object
    if is_literal(value) or fact.predicate == ns.TYPE:
        return []
    above = {reading.property for reading in facts.schema.superproperties(fact.predicate)}
    is_note = crm("P190") in facts.stated.properties and facts.objects(value, crm("P190"))
    if not (is_blank(value) or is_note or above.intersection(_DESCRIBING)):
        return []
    stated = [
        Triple(value, prop, text)
        for prop in sorted(facts.stated.valued - ns.SCHEMA_PREDICATES - {ns.TYPE}, key=_place)
        for text in sorted({end for lookup in facts.stated.lookups(prop, False) for end in lookup(value)})
        if is_literal(text)
    ]
    return [(reader.sentence(detail, True), reader.fact_href(detail, "replace")) for detail in stated[:_FIRST_ROWS]]
