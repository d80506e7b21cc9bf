"""One change to many entities: the results of a search, or the rows of a hierarchy."""

from collections import Counter

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ...models import Role
from ...models.finding import natural
from ...models.search import Results
from ...reasoning.leading import can_lead, leading_ends
from ...reasoning.operations import Add, Contract, Disassociate, Mode, Operation, Replace
from ...reasoning.rules import PART_OF
from ...vocabulary import namespaces as ns
from ...vocabulary.refusal import Refusal
from ...vocabulary.terms import Triple, iri, is_literal, read_literal
from ..access import needs, readable
from ..addresses import read_value
from ..downloads import is_download, sheet
from ..forms import FactForm
from ..outcome import offer
from ..paging import page_of
from ..reader import Reader
from .search import search_in

MOST_SELECTED = 2000
_MOST_SHARED = 40


@readable
def hierarchy(request: HttpRequest) -> HttpResponseBase:
    reader, entity = Reader(request), iri(request.GET.get("iri", ""))
    outline = _outline(reader, entity)
    if is_download(request):
        lines = ((depth, reader.name(part), reader.names.when(part), part) for part, depth in outline.items())
        return sheet(request, reader.name(entity), ["level", "name", "dates", "IRI"], lines)
    page = page_of(request, list(outline), size=200)
    rows = [{"iri": p, "term": reader.term(p), "depth": min(outline[p], 9), "when": reader.names.when(p)} for p in page]
    return reader.render("hierarchy.html", {"entity": reader.term(entity), "iri": entity, "page": page, "rows": rows})


def _outline(reader: Reader, whole: str) -> dict[str, int]:
    """The whole and each part once, with its depth."""
    depths: dict[str, int] = {}
    todo, props = [(whole, 0)], PART_OF & reader.facts.plans.live
    while todo:
        node, depth = todo.pop()
        if node not in depths and not is_literal(node):
            depths[node] = depth
            parts = {part for prop in props for part in reader.facts.links(prop, node, False)}
            order = reader.name if len(parts) <= 200 and len(depths) <= 2000 else str
            todo += [(part, depth + 1) for part in sorted(parts, key=lambda p: natural(order(p)), reverse=True)]
    return depths


@needs(Role.CURATOR)
@require_POST
def bulk(request: HttpRequest) -> HttpResponse:
    reader, form = Reader.writing(request), request.POST
    selected, doing = _selected(reader), form.get("do", "")
    hidden = {"selected": " ".join(selected)}
    if not doing:
        return reader.render(
            "bulk.html", {"hidden": hidden, "count": len(selected), "shared": _shared(reader, selected)}
        )
    old: list[Triple] = []
    if doing not in ("add", "replace", *Mode):
        raise Refusal(_("There is no such step."))
    if doing != "add":
        prop, _space, text = form.get("old", "").partition(" ")
        prop, value = iri(prop), read_value(text)
        old = [fact for entity in selected if reader.facts.holds(fact := Triple(entity, prop, value))]
        hidden["old"] = f"{prop} {value}"
        if not old:
            raise Refusal(_("None of the selected entities has that fact."))
    if doing in list(Mode):
        removal = Contract if doing == Mode.CONTRACT else Disassociate
        return _preview(reader, list(map(removal, old)), doing, old)
    initial = {"property": old[0].predicate, "mode": Mode.CONTRACT.value} if old else {}
    initial |= read_literal(old[0].object)._asdict() if old and is_literal(old[0].object) else {}
    chosen = FactForm(reader, selected[0], {**initial, **form.dict()}, old[0] if old else None)
    if "preview" in form and chosen.is_valid():
        first, creation = chosen.stated()
        end = "object" if chosen.backwards else "subject"
        new = [first._replace(**{end: entity}) for entity in ([fact.subject for fact in old] or selected)]
        mode = Mode(chosen.cleaned_data.get("mode", Mode.CONTRACT))
        edits: list[Operation] = [Replace(a, b, mode) for a, b in zip(old, new, strict=False)] or [*map(Add, new)]
        return _preview(reader, [*creation, *edits], "replace" if old else "add", old or new)
    title = _("%(count)s entities") % {"count": len(old or selected)}
    context = {"form": chosen, "entity": {"text": title, "href": reverse("search")}, "hidden": {**hidden, "do": doing}}
    return reader.render("fact_form.html", {**context, "old": old and reader.sentence(old[0]), "others": len(old) - 1})


def _selected(reader: Reader) -> list[str]:
    form = reader.request.POST
    if "all" in form and "whole" in form:
        found = list(_outline(reader, iri(form.get("whole", ""))))
    elif "all" in form:
        found = Results(reader.base, search_in(form.get("search", ""))).in_order
    else:
        found = list(dict.fromkeys(word for words in form.getlist("selected") for word in words.split()))
    if not 0 < len(found) <= MOST_SELECTED:
        raise Refusal(_("Select between one and %(most)s entities.") % {"most": f"{MOST_SELECTED:,}"})
    return list(map(iri, found))


def _shared(reader: Reader, selected: list[str]) -> list[dict[str, object]]:
    """The facts that most of them have."""
    facts = reader.facts
    props = [
        p for p in facts.plans.live - ns.SCHEMA_PREDICATES if can_lead(facts, p) and p not in facts.schema.transitive
    ]
    counts = Counter(
        (p, end) for p in [*props, ns.TYPE] for one in selected for end in leading_ends(facts, p, one, False)
    )
    ordered = sorted(counts.items(), key=lambda item: (-item[1], item[0]))[:_MOST_SHARED]
    return [
        {"property": reader.property(p), "value": reader.term(value), "count": count, "old": (p, value)}
        for (p, value), count in ordered
        if count > 1 or len(selected) < 3
    ]


def _preview(reader: Reader, operations: list[Operation], doing: str, facts: list[Triple]) -> HttpResponse:
    verb = {"add": _("Add"), "replace": _("Replace"), "contract": _("Contract"), "disassociate": _("Disassociate")}[
        doing
    ]
    parts = {"verb": verb, "property": reader.property(facts[0].predicate).text, "count": len(facts)}
    title = _("%(verb)s “%(property)s” for %(count)s entities") % parts
    return reader.render(
        "preview.html", {"offer": offer(reader, operations, title, reader.entity_href(facts[0].subject))}
    )
