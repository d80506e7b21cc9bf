"""Likely duplicates, and merging two entities."""

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext as _

from ...models import Role
from ...models.duplicates import likely_for, likely_groups
from ...models.finding import find, natural
from ...models.notation import source_names
from ...reasoning.operations import Merge
from ...vocabulary.spelling import canonical
from ...vocabulary.terms import iri, is_blank
from ..access import needs
from ..downloads import is_download, sheet
from ..namesakes import captions
from ..outcome import offer
from ..paging import page_of
from ..reader import Reader, Shown

_SHOWN, _MOST_MERGED = 8, 500


@needs(Role.VIEWER)
def duplicates(request: HttpRequest) -> HttpResponseBase:
    reader = Reader(request)
    groups = likely_groups(reader.base)
    if is_download(request):
        lines = ((number, reader.name(one), one) for number, group in enumerate(groups, 1) for one in group)
        return sheet(request, "duplicates", ["group", "name", "IRI"], lines)
    if keeper := request.GET.get("into"):
        others = next((group[1:_MOST_MERGED] for group in groups if group[0] == keeper), [])
        title = _("Merge %(count)s duplicates into “%(name)s”") % {
            "count": len(others),
            "name": reader.name(iri(keeper)),
        }
        merged = offer(reader, [Merge(other, keeper) for other in others], title, reverse("duplicates"))
        return reader.render("preview.html", {"offer": merged})
    page = page_of(request, groups)
    rows = [
        {
            **_candidate(reader, group[1], group[0]),
            "count": len(group),
            "all": reader.address("duplicates", into=group[0]),
        }
        for group in page
    ]
    return reader.render("duplicates.html", {"page": page, "rows": rows})


def _candidate(reader: Reader, entity: str, into: str) -> dict[str, object]:
    href = reader.address("merge", iri=entity, into=into)
    return {"term": reader.term(into), "other": reader.term(entity), "kind": reader.names.kind(into), "href": href}


@needs(Role.VIEWER)
def merge(request: HttpRequest) -> HttpResponse:
    reader, entity = Reader.writing(request), iri(request.GET.get("iri", ""))
    context: dict[str, object] = {"entity": reader.term(entity), "iri": entity}
    if not request.GET.get("into"):
        text = request.GET.get("q", "")[:500]
        found = find(reader.base, text, most=30) if text.strip() else likely_for(reader.base, entity)
        described = captions(reader, [entity, *found])
        rows = [{**_candidate(reader, entity, other), "kind": described[other]} for other in found if other != entity]
        return reader.render("merge_with.html", {**context, "rows": rows, "q": text})
    into = iri(request.GET["into"])
    sides = [_stated(reader, one) for one in (entity, into)]
    context |= {
        "into": reader.term(into),
        "into_iri": into,
        "origins": [_origin(reader, one) for one in (entity, into)],
        "swap": reader.address("merge", iri=into, into=entity),
        "offer": offer(reader, [Merge(entity, into)], "", reader.entity_href(into)),
        "rows": [
            (reader.property(*key), [_values(reader, side.get(key, set())) for side in sides])
            for key in sorted(sides[0].keys() | sides[1].keys(), key=lambda key: (key[1], natural(key[0])))
        ],
    }
    return reader.render("merge.html", context)


def _origin(reader: Reader, entity: str) -> dict[str, object]:
    """What tells apart two entities of one name."""
    sources = source_names(sorted({statement.source for statement in reader.facts.stated.mentioning(entity)}))
    return {"sources": sources, "address": "" if is_blank(entity) else entity}


def _stated(reader: Reader, entity: str) -> dict[tuple[str, bool], set[str]]:
    """By property and whether it is read backwards."""
    found: dict[tuple[str, bool], set[str]] = {}
    for subject, prop, value in (canonical(s.triple) for s in reader.facts.stated.mentioning(entity)):
        found.setdefault((prop, subject != entity), set()).add(value if subject == entity else subject)
    return found


def _values(reader: Reader, values: set[str]) -> tuple[list[Shown], int]:
    return [reader.term(value) for value in sorted(values)[:_SHOWN]], max(0, len(values) - _SHOWN)
