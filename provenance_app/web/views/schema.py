"""Browsing classes and properties, and an admin's changes to them."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ...actions.problems import problems_of
from ...formats.tables import Row
from ...models import Role
from ...reasoning.checks.kinds import Kind, Kinds
from ...reasoning.operations import Add, Operation, Replace, Unstate
from ...vocabulary import namespaces as ns
from ...vocabulary.crm import BY_IRI
from ...vocabulary.refusal import NotFound
from ...vocabulary.spelling import canonical_property
from ...vocabulary.terms import Triple, iri, literal
from ..access import needs, readable
from ..downloads import is_download, sheet
from ..fixes import shown
from ..minting import new_iri
from ..outcome import offer
from ..paging import page_of
from ..reader import Reader
from ..terms import Terms

_DECLARED_AS = {Kind.CLASS: ns.CLASS, Kind.PROPERTY: ns.PROPERTY}


class TermForm(forms.Form):
    """Without a `term` it makes a new one."""

    def __init__(self, reader: Reader, kind: Kind, term: str = "") -> None:
        super().__init__(reader.request.POST or None)
        self._terms, self._kind, self.term = Terms(reader, kind), kind, term or new_iri()
        if not term:
            self.fields["name"] = forms.CharField(label=_("Name"), max_length=200)
        self._choice("parent", _("Also under") if term else _("Under"), self._terms.options())
        if kind == Kind.PROPERTY:
            classes = [(ns.RESOURCE, str(_("Anything"))), *Terms(reader, Kind.CLASS).options()]
            self._choice("domain", _("Domain: what has it"), classes, ns.DOMAIN)
            texts = [(ns.LITERAL, str(_("Text, number or date")))]
            self._choice("range", _("Range: what it points to"), texts + classes, ns.RANGE)

    def _choice(self, name: str, label: Any, options: list[tuple[str, str]], predicate: str = "") -> None:
        now = self._terms.values(self.term, predicate)[:1] if predicate else []
        others = [(value, self._terms.shown(value).caption) for value in now if value not in dict(options)]
        choices = [("", "—"), *others, *options]
        self.fields[name] = forms.ChoiceField(label=label, required=False, choices=choices, initial=[*now, ""][0])

    def operations(self) -> list[Operation]:
        data, term, found = self.cleaned_data, self.term, list[Operation]()
        if "name" in data:
            found += [
                Add(Triple(term, ns.TYPE, _DECLARED_AS[self._kind])),
                Add(Triple(term, ns.LABEL, literal(data["name"]))),
            ]
        if data["parent"]:
            found.append(Add(Triple(term, self._terms.link, data["parent"])))
        for name, predicate in (("domain", ns.DOMAIN), ("range", ns.RANGE)):
            if name in self.changed_data:
                old, new = (Triple(term, predicate, value) for value in (self.fields[name].initial, data[name]))
                found.append(
                    Replace(old, new) if old.object and new.object else Add(new) if new.object else Unstate(old)
                )
        return found


def _kind(request: HttpRequest) -> Kind:
    return Kind.PROPERTY if request.GET.get("kind") == "property" else Kind.CLASS


@readable
def schema(request: HttpRequest) -> HttpResponseBase:
    reader, show = Reader(request), request.GET.get("show", "used")
    terms = Terms(reader, _kind(request))
    chosen = {"all": terms.every, "local": terms.local}.get(show, terms.every & (terms.uses.keys() | terms.local))
    outline = terms.outline(chosen)
    if is_download(request):
        rows: Iterator[Row] = (
            (row.term.text, row.uses, *("; ".join(c.text for c in end) for end in (row.domain, row.range)), term)
            for (term, _depth), row in zip(outline, terms.rows(outline), strict=True)
        )
        return sheet(request, "schema", ["name", "statements", "domain", "range", "IRI"], rows)
    page = page_of(request, outline, size=500)
    context = {"page": page, "rows": list(terms.rows(page)), "kind": terms.kind.name.lower(), "show": show}
    return reader.render("schema/schema.html", context)


@readable
def term(request: HttpRequest) -> HttpResponse:
    reader, address = Reader(request), canonical_property(iri(request.GET.get("iri", "")))[0]
    terms = Terms(reader, _kind_of(reader, address))
    relations = [
        (_("Under"), terms.link, False),
        (_("Directly beneath it"), terms.link, True),
        (_("Domain"), ns.DOMAIN, False),
        (_("Range"), ns.RANGE, False),
        (_("Domain of"), ns.DOMAIN, True),
        (_("Range of"), ns.RANGE, True),
    ]
    groups = []
    for heading, predicate, backwards in relations:
        lines = []
        for value in terms.values(address, predicate, backwards):
            axiom = Triple(value, predicate, address) if backwards else Triple(address, predicate, value)
            if not (backwards and canonical_property(value)[1] and value in BY_IRI and predicate != terms.link):
                lines.append((terms.shown(value), "" if axiom.subject in BY_IRI else reader.fact_href(axiom, "remove")))
        groups += [(heading, lines)] if lines else []
    context = {
        "term": terms.shown(address),
        "iri": address,
        "kind": terms.kind.name.lower(),
        "is_local": address not in BY_IRI,
        "uses": terms.uses[address],
        "groups": groups,
        "problems": [shown(reader, problem) for problem in problems_of(reader.base, address)],
    }
    return reader.render("schema/term.html", context)


def _kind_of(reader: Reader, address: str) -> Kind:
    kinds = Kinds(reader.facts).of(address) - {Kind.INDIVIDUAL}
    if not kinds:
        raise NotFound(str(_("That is neither a class nor a property.")))
    return min(kinds)


@needs(Role.ADMIN)
def edit(request: HttpRequest) -> HttpResponse:
    reader, address = Reader.writing(request), request.GET.get("iri", "")
    kind = _kind_of(reader, iri(address)) if address else _kind(request)
    form = TermForm(reader, kind, address)
    title = (
        _("Change “%s”") % reader.name(address)
        if address
        else str(_("A new class") if kind == Kind.CLASS else _("A new property"))
    )
    if not form.is_valid():
        return reader.render("form.html", {"form": form, "title": title, "back": reverse("schema")})
    title += f": {form.cleaned_data['name']}" if not address else ""
    back = reader.address("term", iri=form.term)
    return reader.render("preview.html", {"offer": offer(reader, form.operations(), title, back)})


@needs(Role.ADMIN)
def declare(request: HttpRequest) -> HttpResponse:
    reader, address = Reader.writing(request), iri(request.GET.get("iri", ""))
    declaration = Add(Triple(address, ns.TYPE, _DECLARED_AS[_kind(request)]))
    return reader.render("preview.html", {"offer": offer(reader, [declaration], "", reverse("problems"))})
