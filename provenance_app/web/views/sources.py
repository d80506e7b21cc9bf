"""Sources, and statements with their provenance."""

from collections.abc import Mapping
from dataclasses import asdict

from django import forms
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from ...formats.written_dates import read_written
from ...models import Role, history
from ...models.finding import natural
from ...models.provenance import Selection, Source, describing, sources, statement_details
from ...vocabulary.attribution import CERTAINTIES, SOURCE_DETAILS, STATEMENT_DETAILS, statement_iri
from ...vocabulary.refusal import NotFound, Refusal
from ...vocabulary.sources import source_name
from ...vocabulary.spelling import canonical
from ...vocabulary.terms import iri
from ..access import needs, readable
from ..addresses import fact_in
from ..downloads import FACT_COLUMNS, fact_row, is_download, sheet
from ..outcome import offer
from ..paging import page_of
from ..reader import Reader

_SOURCE_COLUMNS = ["source", "statements", *SOURCE_DETAILS]


class SourceForm(forms.Form):
    title = forms.CharField(label=_("Title"), required=False, max_length=1000)
    author = forms.CharField(label=_("Author"), required=False, max_length=1000)
    place = forms.CharField(label=_("Place"), required=False, max_length=1000)
    date = forms.CharField(label=_("Date"), required=False, help_text=_("Such as 1902, May 1934 or c. 1620."))

    def clean_date(self) -> str:
        try:
            return self.cleaned_data["date"] and read_written(self.cleaned_data["date"]).text
        except Refusal as refusal:
            raise forms.ValidationError("%(why)s", params={"why": refusal}) from refusal


class CitationForm(forms.Form):
    citation = forms.CharField(label=_("Citation"), required=False, max_length=5000, widget=forms.Textarea({"rows": 3}))
    certainty = forms.ChoiceField(
        label=_("Certainty"), required=False, choices=[("", _("not given")), *((word, word) for word in CERTAINTIES)]
    )


@readable
def source_list(request: HttpRequest) -> HttpResponseBase:
    reader = Reader(request)
    found = list(sources(reader.facts).values())
    if is_download(request):
        return sheet(request, "sources", _SOURCE_COLUMNS, (list(asdict(one).values()) for one in found))
    return reader.render("sources/sources.html", {"page": page_of(request, found)})


@readable
def source(request: HttpRequest) -> HttpResponse:
    reader = Reader(request)
    found = _source(reader)
    revisions = history.revisions(source=found.name)[:10] if request.user.is_authenticated else ()
    return reader.render("sources/source.html", {"source": found, "revisions": revisions})


@needs(Role.CURATOR)
def describe(request: HttpRequest) -> HttpResponse:
    reader = Reader.writing(request)
    found = _source(reader)
    form, title = SourceForm(request.POST or None, initial=asdict(found)), _("Describe the source “%s”") % found.name
    return _details(reader, form, found.iri, SOURCE_DETAILS, title, reader.address("source", name=found.name))


@needs(Role.CURATOR)
def cite(request: HttpRequest) -> HttpResponse:
    reader = Reader.writing(request)
    fact = fact_in(request.GET, reader.facts)
    if not reader.facts.stated.spelling(fact):
        raise NotFound(_("Only a statement can carry a citation, and nobody has stated this."))
    form = CitationForm(request.POST or None, initial=statement_details(reader.facts, fact))
    title = _("Cite “%s”") % reader.sentence(fact).text
    return _details(reader, form, statement_iri(fact), STATEMENT_DETAILS, title, reader.fact_href(fact))


def _source(reader: Reader) -> Source:
    name = reader.request.GET.get("name", "")
    if name not in reader.facts.statements.tally.sources:
        raise NotFound(_("There is no source “%(name)s”.") % {"name": name[:200]})
    return Source.of(reader.facts, name)


def _details(
    reader: Reader, form: forms.Form, subject: str, fields: Mapping[str, str], title: str, back: str
) -> HttpResponse:
    if not form.is_valid():
        return reader.render("form.html", {"form": form, "title": title, "back": back})
    operations = describing(reader.facts, subject, fields, form.cleaned_data)
    return reader.render("preview.html", {"offer": offer(reader, operations, title, back)})


@readable
def statements(request: HttpRequest) -> HttpResponseBase:
    reader, query = Reader(request), request.GET
    asked = {name: query.get(name, "").strip() for name in ("source", "subject", "predicate", "place", "when")}
    asked |= {name: iri(asked[name]) for name in ("subject", "predicate") if asked[name]}
    found = Selection(reader.facts, **asked)
    if is_download(request):
        lines = (
            [
                *fact_row(reader, s.triple, True),
                *statement_details(reader.facts, s.triple).values(),
                *asdict(found.sources[source_name(s.source)]).values(),
            ]
            for s in found
        )
        return sheet(request, "statements", [*FACT_COLUMNS, *STATEMENT_DETAILS, *_SOURCE_COLUMNS], lines)
    page = page_of(request, found)
    knows_people = request.user.is_authenticated and reader.base.is_committed
    origins = history.origins(page if knows_people else (), reader.base.revision)
    rows = [
        {
            "sentence": reader.sentence(canonical(s.triple), True),
            "source": found.sources[source_name(s.source)],
            "origin": origins.get(s),
            **statement_details(reader.facts, s.triple),
        }
        for s in page
    ]
    props = {prop: reader.property(prop).text for prop in reader.facts.stated.properties}
    context = {
        "page": page,
        "rows": rows,
        "asked": asked,
        "subject": asked["subject"] and reader.term(asked["subject"]),
        "names": sorted(reader.facts.statements.tally.sources),
        "properties": sorted(props.items(), key=lambda item: natural(item[1])),
    }
    return reader.render("sources/statements.html", context)
