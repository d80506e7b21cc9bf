"""The before-and-after graphs of a change."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, islice

from django.utils.translation import gettext as _

from ..models.finding import natural
from ..reasoning.effects import BULK, Effects
from ..reasoning.facts import Facts
from ..vocabulary.namespaces import LABEL, TYPE
from ..vocabulary.spelling import canonical
from ..vocabulary.terms import Triple, is_literal
from . import pictures
from .drawing import Drawing, Edge, draw
from .reader import Reader

_MOST_NODES = 11
_MOST_SAMPLED = 1000
"""A few nodes out of more statements than this, as in an import, would say nothing about the change."""


def before_and_after(
    reader: Reader, effects: Effects, asked: Sequence[Triple], leading: Sequence[Triple]
) -> tuple[Drawing, Drawing] | None:
    """`leading` are the facts that matter among those lost and gained. Both graphs have the same layout."""
    before, after = effects.before, effects.after
    if not asked and len(effects.removed) + len(effects.added) > _MOST_SAMPLED:
        return None
    written = [canonical(triple) for triple in islice(chain(effects.removed, effects.added), BULK)]
    changed = [fact for fact in dict.fromkeys(chain(asked, written, leading)) if fact.predicate not in (TYPE, LABEL)]
    terms = _first_ends(changed)
    if not terms:
        return None
    among = (fact for fact in changed if fact.subject in terms and fact.object in terms)
    shown = dict.fromkeys(chain(pictures.structure_among(before, terms), pictures.structure_among(after, terms)))
    links = set(shown)
    # A part of a part is left to the outline, unless it is the very fact in question.
    shown.update((fact, None) for fact in among if fact.predicate not in pictures.STRUCTURE or fact in asked)

    later = reader.on(reader.base.showing(after))  # Only it knows the class of what the change creates.
    ordered = sorted(terms, key=lambda term: (natural(reader.name(term)), term))
    nodes = [pictures.node(reader if before.stated.mentions(term) else later, term) for term in ordered]
    if hidden := len({end for fact in changed for end in fact[::2]}) - len(terms):
        nodes.append(pictures.crowd("changed", hidden, "", _("listed below")))

    def edges(here: Facts, there: Facts, status: str) -> list[Edge]:
        return [
            pictures.edge(
                reader,
                fact,
                inferred=not here.is_explicit(fact),
                status=_status(fact, here, there, status),
                structural=fact in links and fact.predicate in pictures.STRUCTURE,
            )
            for fact in shown
        ]

    def drawn(here: Facts, there: Facts, status: str, title: str) -> Drawing:
        lines = edges(here, there, status)
        linked = {end for line in lines if line.status != "absent" for end in (line.source, line.target)}
        absent = {term for term in terms - linked if is_literal(term) or not here.stated.mentions(term)}
        return draw([replace(node, absent=node.id in absent) for node in nodes], lines, title=title)

    return drawn(before, after, "lost", _("Before the change")), drawn(after, before, "added", _("After the change"))


def _first_ends(facts: Iterable[Triple]) -> set[str]:
    terms: set[str] = set()
    for subject, _predicate, value in islice(facts, 500):
        if len(terms | {subject, value}) <= _MOST_NODES:
            terms |= {subject, value}
    return terms


def _status(fact: Triple, here: Facts, there: Facts, differing: str) -> str:
    if not here.holds(fact):
        return "absent"
    return differing if not there.holds(fact) or (here.is_explicit(fact) and not there.is_explicit(fact)) else ""
