"""Entities by class and by name."""

from collections.abc import Sequence

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.cache import patch_vary_headers
from django.utils.translation import gettext_lazy as _

from ...models import Entity
from ...models.finding import MOST_FOUND, natural
from ...vocabulary.crm import crm
from ...vocabulary.spelling import canonical_term
from ...vocabulary.terms import iri, is_blank, is_literal
from ..access import readable
from ..downloads import is_download, sheet
from ..namesakes import captions
from ..paging import page_of
from ..reader import Reader, Shown

_MOST_WHILE_TYPING = 500
_MOST_SORTED = 20_000
_LARGEST_COUNTED = 50_000
"""Counting every class reads all their members, which a larger store should not wait for."""
_FAMILIES = [
    ("E2", _("Events and activities")),
    ("E39", _("People and groups")),
    ("E18", _("Physical things")),
    ("E55", _("Types and materials")),
    ("E28", _("Texts, images and names")),
    ("", _("Places, times and others")),
]


@readable
def browse(request: HttpRequest) -> HttpResponseBase:
    reader = Reader(request)
    written = reader.facts.statements.tally.classes
    stated = {canonical_term(cls) for cls in written if not is_literal(cls) and not is_blank(cls)}
    if not request.GET.get("class"):
        return reader.render("classes.html", {"families": _families(reader, stated)})
    cls, schema = canonical_term(iri(request.GET["class"])), reader.facts.schema
    context = {
        "cls": reader.cls(cls),
        "iri": cls,
        "above": [reader.cls(parent) for parent in schema.parents.get(cls, ())],
        "below": [reader.cls(child) for child in schema.children.get(cls, ()) if schema.subclasses(child) & stated],
    }
    return _listing(reader, "members.html", cls, context)


@readable
def find(request: HttpRequest) -> HttpResponseBase:
    reader = Reader(request)
    if not request.GET.get("q", "").strip():
        return reader.render("parts/found.html" if _is_typing(request) else "find.html", {})
    return _listing(reader, "find.html", "", {})


def _families(reader: Reader, classes: set[str]) -> list[tuple[str, list[tuple[Shown, int | None]]]]:
    families: dict[str, list[tuple[Shown, int | None]]] = {str(name): [] for _code, name in _FAMILIES}
    counts: dict[str, int] = {}
    if reader.base.size <= _LARGEST_COUNTED:
        counts = reader.base.derived("classes", lambda: {cls: len(reader.facts.members(cls)) for cls in classes})
    for cls in sorted(classes, key=lambda cls: natural(reader.name(cls))):
        above = reader.facts.schema.superclasses(cls)
        family = next(name for code, name in _FAMILIES if not code or crm(code) in above)
        families[str(family)].append((reader.cls(cls), counts.get(cls)))
    return [(name, members) for name, members in families.items() if members]


def _is_typing(request: HttpRequest) -> bool:
    return request.headers.get("HX-Request") == "true" and "HX-History-Restore-Request" not in request.headers


def _listing(reader: Reader, template: str, cls: str, context: dict[str, object]) -> HttpResponseBase:
    request = reader.request
    text = request.GET.get("q", "")[:500]
    most = _MOST_WHILE_TYPING if _is_typing(request) else MOST_FOUND
    found: Sequence[Entity] = Entity.objects.using(reader.base).filter(cls=cls).search(text, most)
    can_sort = 1 < len(found) <= _MOST_SORTED and (not cls or crm("E2") in reader.facts.schema.superclasses(cls))
    if can_sort and request.GET.get("sort") == "date":
        found = sorted(found, key=lambda entity: reader.names.time_order(entity.iri))
    if is_download(request):
        lines = ([e.label, e.class_name, reader.names.when(e.iri), e.iri] for e in found)
        return sheet(request, reader.name(cls) if cls else text, ["name", "class", "dates", "IRI"], lines)
    page = page_of(request, found)
    rows = [(reader.term(entity), caption) for entity, caption in captions(reader, (e.iri for e in page)).items()]
    template = "parts/found.html" if _is_typing(request) else template
    response = reader.render(
        template,
        {**context, "q": text, "is_cut": text and len(found) >= most, "can_sort": can_sort, "page": page, "rows": rows},
    )
    patch_vary_headers(response, ["HX-Request"])
    return response
