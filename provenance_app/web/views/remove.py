"""The two ways of removing a fact or an entity, side by side."""

from collections.abc import Sequence
from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from ...models import Role
from ...reasoning.checks.kinds import Kinds
from ...reasoning.contract import NOTHING_TO_KEEP
from ...reasoning.disassociate import BuiltIn
from ...reasoning.operations import Contract, DeleteEntity, Disassociate, Mode, Operation, Replace, Unstate
from ...reasoning.proofs import rule_of
from ...reasoning.rules import HIERARCHIES
from ...vocabulary.namespaces import DOMAIN, RANGE, TYPE
from ...vocabulary.refusal import NotFound
from ...vocabulary.terms import Triple, iri
from ..access import needs
from ..addresses import fact_in
from ..outcome import Offer, offer
from ..reader import Reader


@needs(Role.VIEWER)
def remove(request: HttpRequest) -> HttpResponse:
    reader = Reader.writing(request)
    fact = fact_in(request.GET, reader.facts)
    sentence = reader.sentence(fact)
    if not reader.facts.holds(fact):
        raise NotFound(_("“%(fact)s” does not hold, so there is nothing to remove.") % {"fact": sentence.text})
    back = reader.entity_href(fact.subject)
    is_general = fact.predicate == TYPE or fact.predicate in HIERARCHIES
    keep_general = {"yes": True, "no": False}.get(request.GET.get("keep_general", ""), is_general)
    ways: list[tuple[Operation, str, str]] = [
        (
            Disassociate(fact),
            _("Disassociate"),
            _("Also withdraw what this came from, and all that followed from it."),
        ),
        (
            Contract(fact, keep_general),
            _("Contract"),
            _("Withdraw only this and what would bring it back; keep the rest."),
        ),
    ]
    context: dict[str, object] = {"sentence": sentence, "back": back, "keep_general": keep_general}
    if is_general or len(reader.facts.schema.superproperties(fact.predicate)) > 1:
        context["general_href"] = reader.fact_href(fact, "remove", keep_general="no" if keep_general else "yes")
    try:
        offers = [offer(reader, [op], f"{name}: {sentence.text}", back, name, meaning) for op, name, meaning in ways]
    except BuiltIn as refusal:
        offers = []
        context |= {"refusal": refusal, "instead": list(map(reader.sentence, refusal.offered))}
    if reader.facts.stated.spelling(fact) and (rule_of(reader.facts, fact) or not offers):
        name, meaning = _("Remove only the statement"), _("The fact will still hold, because it is also inferred.")
        context["unstate"] = offer(reader, [Unstate(fact)], f"{name}: {sentence.text}", back, name, meaning)
    return reader.render("remove.html", {**context, **_compared(offers, _("Remove"))})


@needs(Role.VIEWER)
def delete(request: HttpRequest) -> HttpResponse:
    reader = Reader.writing(request)
    entity = iri(request.GET.get("iri", ""))
    if not reader.facts.stated.mentions(entity):
        raise NotFound(_("No statement mentions this entity, so there is nothing to delete."))
    title = _("Delete %(name)s") % {"name": reader.name(entity)}
    ways = [
        (Mode.DISASSOCIATE, _("Disassociate"), _("Delete it, and all that followed from it.")),
        (Mode.CONTRACT, _("Contract"), _("Delete it, but keep what it passed on: its parts move up to its whole.")),
    ]
    moves = {Mode.DISASSOCIATE: [], Mode.CONTRACT: _ends_moved_up(reader, entity)}
    if Kinds(reader.facts).of(entity):
        ways[1] = Mode.CONTRACT, _("Contract"), _("Delete it, but move what uses it to its parent.")
    offers = [offer(reader, [*moves[m], DeleteEntity(entity, m)], title, reverse("home"), *words) for m, *words in ways]
    context = {"entity": reader.term(entity), "back": reader.entity_href(entity)}
    return reader.render("remove.html", {**context, **_compared(offers, _("Delete"))})


def _ends_moved_up(reader: Reader, cls: str) -> list[Operation]:
    """Gives the properties that have a class as their domain or range its parent instead."""
    parent = min(reader.facts.schema.parents.get(cls, ()), default="")
    axioms = [Triple(prop, end, cls) for end in (DOMAIN, RANGE) for prop in sorted(reader.facts.subjects(end, cls))]
    return [Replace(axiom, axiom._replace(object=parent)) for axiom in axioms if parent]


@needs(Role.VIEWER)
def unstate(request: HttpRequest) -> HttpResponse:
    reader = Reader.writing(request)
    fact = fact_in(request.GET, reader.facts)
    return reader.render(
        "preview.html", {"offer": offer(reader, [Unstate(fact)], "", reader.entity_href(fact.subject))}
    )


def _compared(offers: Sequence[Offer], verb: str) -> dict[str, object]:
    """Where there is nothing to keep, the two are the same, and there is one button."""
    if offers and offers[0].effects.delta == offers[1].effects.delta:
        return {"offers": [offers[0].called(verb)], "same": True}
    cautions = ([w for w in one.effects.warnings if w != NOTHING_TO_KEEP] for one in offers)
    return {
        "offers": [replace(o, effects=o.effects.warning(*w, only=True)) for o, w in zip(offers, cautions, strict=True)]
    }
