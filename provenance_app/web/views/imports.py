"""Uploading files, and the report on them."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ...actions.upload import go_on, upload
from ...formats.sheets.reading import SUFFIXES
from ...models import Role, Upload
from ...models.notation import Withdraw, read_triple
from ...vocabulary.spelling import canonical
from ..access import needs, user_of
from ..outcome import offer
from ..reader import Reader

_SWITCHES = ("replace", "restore_removed", "skip_broken", "repair_iris")


@needs(Role.CURATOR)
def new(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        chosen = {"source": request.POST.get("source", "").strip(), "replace": "replace" in request.POST}
        return redirect(upload(user_of(request), request.FILES.getlist("file"), **chosen))
    recent = Upload.objects.filter(user=user_of(request)).select_related("change", "job")[:10]
    return render(request, "imports/new.html", {"recent": recent, "source": request.GET.get("source", "")})


@needs(Role.VIEWER)
def report(request: HttpRequest, id: int) -> HttpResponse:
    made, reader = get_object_or_404(Upload, pk=id), Reader(request)
    found = made.report if not made.job or made.job.is_finished else {}
    context = {
        "upload": made,
        "report": found,
        "is_own": made.user == request.user and (made.change is None or made.change.state == "draft"),
        "remedies": {fault["remedy"] for fault in found.get("faults", ())},
        "sheets": _sheets(made),
        "classes": [(reader.cls(cls), count) for cls, count in found.get("classes", {}).items()],
        "unknown": [
            (one, one["nearest"] and reader.property(one["nearest"])) for one in found.get("unknown_terms", ())
        ],
        "held_back": [
            reader.sentence(canonical(read_triple(row)), True) for row in found.get("held_back_examples", ())
        ],
    }
    return reader.render("imports/report.html", context)


def _sheets(made: Upload) -> dict[str, bool]:
    """The files that can be mapped, and whether each waits for it."""
    waiting = {fault["name"]: True for fault in made.report.get("faults", ()) if fault["remedy"] == "mappings"}
    named = [name for name in made.names if name.lower().endswith(SUFFIXES)]
    named += [read["file"] for read in made.report.get("encodings", ()) if read["is_sheet"]]
    named += [book["file"] for book in made.report.get("worksheets", ())]
    return dict.fromkeys(filter(None, [*named, *made.options.get("mappings", ())]), False) | waiting


@needs(Role.CURATOR)
@require_POST
def again(request: HttpRequest, id: int) -> HttpResponse:
    made = get_object_or_404(Upload, pk=id)
    chosen: dict[str, object] = {name: True for name in _SWITCHES if name in request.POST}
    if "rename" in request.POST:
        chosen["source"] = request.POST.get("source", "").strip()
    go_on(user_of(request), made, **chosen)
    return redirect(made)


@needs(Role.VIEWER)
def withdraw(request: HttpRequest) -> HttpResponse:
    """It is also the answer to: what would be lost without this source?"""
    reader, name = Reader.writing(request), request.GET.get("name", "")
    title = _("Withdraw the source “%(name)s”") % {"name": name}
    return reader.render("preview.html", {"offer": offer(reader, [Withdraw(name)], title, reverse("home"))})
