"""Revisions, the difference between two, and undoing them."""

from django import forms
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ...actions.compare import difference
from ...actions.revert import title_of
from ...models import Revision, Role, User
from ...models.history import revisions
from ...models.journal import JOURNAL
from ...models.notation import Restore, Revert
from ...vocabulary.terms import iri
from ..access import needs
from ..downloads import CHANGE_COLUMNS, change_row, effects_sheet, is_download, sheet
from ..outcome import Outcome, offer
from ..paging import page_of
from ..reader import Reader
from ..vantage import Vantage, number_in


class Filters(forms.Form):
    person = forms.CharField(label=_("Person"), required=False, widget=forms.Select)
    source = forms.CharField(label=_("Source"), required=False, widget=forms.TextInput({"list": "sources"}))
    since = forms.DateField(label=_("From"), required=False, widget=forms.DateInput({"type": "date"}))
    until = forms.DateField(label=_("Until"), required=False, widget=forms.DateInput({"type": "date"}))
    entity = forms.CharField(required=False, widget=forms.HiddenInput)


@needs(Role.VIEWER)
def history(request: HttpRequest) -> HttpResponseBase:
    reader, form = Reader(request), Filters(request.GET)
    names = User.objects.order_by("username").values_list("username", flat=True)
    form.fields["person"].widget.choices = [("", _("Anybody")), *((name, name) for name in names)]
    form.is_valid()
    if is_download(request):
        rows = (
            [r.number, f"{r.committed_at:%Y-%m-%d %H:%M}", *change_row(r.change), r.removed, r.added]
            for r in revisions(**form.cleaned_data).iterator()
        )
        return sheet(request, "history", ["revision", "UTC", *CHANGE_COLUMNS, "removed", "added"], rows)
    entity = form.cleaned_data.get("entity")
    context = {
        "form": form,
        "page": page_of(request, revisions(**form.cleaned_data)),
        "entity": entity and reader.term(iri(entity)),
        "sources": sorted(reader.facts.statements.tally.sources),
        "head": JOURNAL.head().number,
    }
    return render(request, "history/history.html", context)


@needs(Role.VIEWER)
def revision(request: HttpRequest, number: int) -> HttpResponseBase:
    return redirect(get_object_or_404(Revision, number=number).change)


@needs(Role.VIEWER)
def compare(request: HttpRequest) -> HttpResponseBase:
    start, end = number_in(request, "from"), number_in(request, "to")
    base, effects = difference(start, end)
    reader = Reader(request, Vantage(base))
    if is_download(request):
        return effects_sheet(reader, f"revisions {start} to {end}", effects)
    return reader.render("history/difference.html", {"start": start, "end": end, "outcome": Outcome(reader, effects)})


@needs(Role.CURATOR)
def revert(request: HttpRequest, number: int) -> HttpResponseBase:
    reader, title = Reader.writing(request), title_of(get_object_or_404(Revision, number=number))
    return reader.render("preview.html", {"offer": offer(reader, [Revert(number)], title, reverse("history"))})


@needs(Role.CURATOR)
def restore(request: HttpRequest, number: int) -> HttpResponseBase:
    get_object_or_404(Revision, number=number)
    reader, entity = Reader.writing(request), iri(request.GET.get("iri", ""))
    return reader.render(
        "preview.html", {"offer": offer(reader, [Restore(entity, number)], "", reader.entity_href(entity))}
    )
