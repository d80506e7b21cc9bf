"""Entities and facts as the nodes and edges of a drawing."""

from collections.abc import Collection, Iterator

from django.contrib.humanize.templatetags.humanize import intcomma
from django.utils.translation import gettext as _

from ..models import Entity
from ..models.names import code
from ..reasoning.facts import Facts
from ..reasoning.rules import PART_OF
from ..vocabulary.crm import crm
from ..vocabulary.terms import Triple, is_literal
from .drawing import Edge, Node
from .reader import Reader

STRUCTURE = [crm(number) for number in ("P9", "P46", "P106", "P148")]
CARRIES = crm("P128")


def node(reader: Reader, term: str, focus: bool = False) -> Node:
    if is_literal(term):
        return Node(term, reader.name(term) or _("(empty)"), "other", "", _("text"))
    entity = Entity.wrap(term, reader.base)
    caption = entity.class_name or (_("class") if code(term) else _("entity"))
    return Node(term, reader.name(term), entity.kind, reader.entity_href(term), caption, focus)


def crowd(key: str, count: int, href: str, caption: str, *, beside_others: bool = True) -> Node:
    label = (_("and %(count)s more") if beside_others else _("%(count)s in all")) % {"count": intcomma(count)}
    return Node(f"more {key}", label, "other", href, caption, count_of_more=True)


def edge(reader: Reader, fact: Triple, *, inferred: bool, status: str = "", structural: bool | None = None) -> Edge:
    sentence = reader.sentence(fact, not inferred)
    return Edge(
        source=fact.subject,
        target=fact.object,
        label=sentence.property.text,
        code=sentence.property.code,
        href=sentence.href,
        inferred=inferred,
        structural=fact.predicate in PART_OF if structural is None else structural,
        status=status,
        description=sentence.text,
    )


def structure_among(facts: Facts, nodes: Collection[str]) -> Iterator[Triple]:
    """The links that rules pass facts along. They are looked for from the part, which has few wholes."""
    for prop in (*STRUCTURE, CARRIES):
        if prop in facts.plans.live:
            for part in nodes:
                wholes = facts.links(prop, part, True)
                yield from (Triple(whole, prop, part) for whole in nodes if whole in wholes)
