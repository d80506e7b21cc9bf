"""What is wrong with the data, and the fixes that concern many statements."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ...actions.problems import checked
from ...actions.shapes import add_shapes, remove_shapes
from ...models import KnowledgeBase, Role, Shapes
from ...reasoning.operations import Add, Operation, Reduce, Unstate
from ...vocabulary.refusal import Refusal
from ...vocabulary.terms import Triple, iri
from ..access import needs, user_of
from ..downloads import is_download, sheet
from ..fixes import HEADINGS, MEANINGS, shown
from ..outcome import offer
from ..paging import page_of
from ..reader import Reader
from ..vantage import Vantage

_FIRST = 4


@needs(Role.VIEWER)
def problems(request: HttpRequest) -> HttpResponseBase:
    reader, only = Reader(request, Vantage(KnowledgeBase.current())), request.GET.get("code", "")
    state = checked(user_of(request), reader.base)
    found, result = [p for p in state.problems() if only in ("", p.code)], state.last.result if state.last else {}
    if is_download(request):
        rows = ([p.code, p.message(reader.name), p.entity] for p in found)
        return sheet(request, "problems", ["code", "problem", "IRI"], rows)
    groups = []
    for code, heading in HEADINGS.items():
        if members := [problem for problem in found if problem.code == code]:
            page = page_of(request, members) if only else None
            lines = [shown(reader, problem) for problem in page or members[:_FIRST]]
            words = {"heading": heading, "meaning": MEANINGS.get(code, "")}
            groups.append({**words, "code": code, "count": result["counts"][code], "lines": lines, "page": page})
    names = {"activities": _("Activities with a known actor"), "parts": _("Parts with a known use")}
    context = {
        "groups": groups,
        "state": state,
        "result": result,
        "only": only,
        "shares": [(names[key], share) for key, share in result.get("completeness", {}).items() if share["all"]],
        "shapes": Shapes.objects.defer("triples").select_related("user"),
    }
    return reader.render("problems.html", context)


@needs(Role.VIEWER)
def reduce(request: HttpRequest) -> HttpResponse:
    reader = Reader.writing(request)
    return reader.render("preview.html", {"offer": offer(reader, [Reduce()], "", reverse("problems"))})


@needs(Role.CURATOR)
def respell(request: HttpRequest) -> HttpResponse:
    reader, (old, new) = Reader.writing(request), (iri(request.GET.get(name, "")) for name in ("iri", "to"))
    triples = sorted({statement.triple for statement in reader.facts.stated.mentioning(old)})
    operations: list[Operation] = [*map(Unstate, triples)]
    operations += [Add(Triple(*(new if term == old else term for term in triple))) for triple in triples]
    title = _("Write “%(new)s” for “%(old)s”") % {"old": reader.name(old), "new": reader.name(new)}
    return reader.render("preview.html", {"offer": offer(reader, operations, title, reverse("problems"))})


@needs(Role.ADMIN)
@require_POST
def shapes(request: HttpRequest) -> HttpResponse:
    if (number := request.POST.get("remove", "")).isascii() and number.isdecimal():
        remove_shapes(user_of(request), get_object_or_404(Shapes, pk=number[:9]))
    elif files := request.FILES.getlist("file"):
        messages.success(request, _("Added the shapes of %(name)s.") % {"name": add_shapes(user_of(request), files[0])})
    else:
        raise Refusal(_("Choose a file of SHACL shapes."))
    return redirect("problems")
