"""Terms and facts as pages show them: names first, each with its address."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from ..models import KnowledgeBase
from ..models.names import Names, code
from ..reasoning.effects import Effects
from ..reasoning.operations import Cause
from ..vocabulary.namespaces import TYPE
from ..vocabulary.terms import Triple, is_literal, read_literal
from .access import user_of
from .addresses import address, fact_query
from .vantage import Vantage, vantage_for_writing, vantage_of


@dataclass(frozen=True)
class Shown:
    text: str
    href: str = ""
    code: str = ""
    language: str = ""
    is_literal: bool = False

    @property
    def caption(self) -> str:
        return f"{self.text} ({self.code})" if self.code else self.text


@dataclass(frozen=True)
class Sentence:
    subject: Shown
    property: Shown
    object: Shown
    text: str
    href: str
    remove_href: str
    stated: bool


class Reader:
    """One request's view of the knowledge base. `fallback` names what only the other side of a change knows."""

    def __init__(self, request: HttpRequest, vantage: Vantage | None = None, fallback: Names | None = None) -> None:
        self.request = request
        self.vantage = vantage or vantage_of(request)
        self.base = self.vantage.base
        self.facts, self.names = self.base.facts, self.base.names
        self._fallback = fallback
        self._duplicates: Collection[str] = ()

    @classmethod
    def writing(cls, request: HttpRequest) -> "Reader":
        return cls(request, vantage_for_writing(request))

    def on(self, base: KnowledgeBase, fallback: Names | None = None) -> "Reader":
        return Reader(self.request, replace(self.vantage, base=base), fallback)

    def across(self, effects: Effects) -> "Reader":
        """A reader that can name both what a change deletes and what it creates."""
        return self.on(self.base.showing(effects.before), self.base.showing(effects.after).names)

    def merging(self, effects: Effects) -> "Reader":
        """As `across`, and it tells what is merged away from a namesake that stays."""
        reader = self.across(effects)
        moved = ((triple, why.target) for triple, why in effects.reasons.items() if why.cause == Cause.MERGED)
        ends = {(end, str(into)) for triple, into in moved for end in triple[::2] if not is_literal(end)}
        namesakes = {end for end, into in ends if reader.name(end) == reader.name(into)}
        reader._duplicates = {end for end in namesakes if not effects.after.stated.mentions(end)}
        return reader

    def may_preview(self) -> bool:
        return self.request.user.is_authenticated and not self.vantage.query

    def may_edit(self) -> bool:
        return self.may_preview() and user_of(self.request).is_curator

    def render(self, template: str, context: dict[str, Any], status: int = 200) -> HttpResponse:
        return render(self.request, template, {"reader": self, **context}, status=status)

    def address(self, page: str, **query: object) -> str:
        return address(page, **query, **self.vantage.query)

    def entity_href(self, entity: str, **query: object) -> str:
        return self.address("entity", iri=entity, **query)

    def fact_href(self, fact: Triple, page: str = "fact", **query: object) -> str:
        return self.address(page, **fact_query(fact), **query)

    def name(self, term: str) -> str:
        if term in self._duplicates:
            return _("Duplicate of %(name)s") % {"name": self.names(term)}
        is_unnamed = self._fallback and not is_literal(term) and not self.names.given(term)
        if self._fallback and is_unnamed and (self._fallback.given(term) or not self.facts.stated.mentions(term)):
            return self._fallback(term)
        return self.names(term)

    def term(self, term: str) -> Shown:
        if is_literal(term):
            return Shown(self.names(term), language=read_literal(term).language, is_literal=True)
        return Shown(self.name(term), self.entity_href(term), code(term))

    def cls(self, cls: str) -> Shown:
        return Shown(self.name(cls), self.address("browse", **{"class": cls}), code(cls))

    def property(self, prop: str, backwards: bool = False) -> Shown:
        name, number = self.names.of_property(prop, backwards), code(prop)
        if backwards and not name:
            return Shown(_("is the “%(property)s” of") % {"property": self.names.of_property(prop)}, code=number)
        return Shown(name, code=number + "i" if backwards and number else number)

    def value(self, fact: Triple) -> Shown:
        return (
            self.cls(fact.object) if fact.predicate == TYPE and not is_literal(fact.object) else self.term(fact.object)
        )

    def sentence(self, fact: Triple, stated: bool | None = None) -> Sentence:
        parts = self.term(fact.subject), self.property(fact.predicate), self.value(fact)
        return Sentence(
            *parts,
            text=" ".join(part.text for part in parts),
            href=self.fact_href(fact),
            remove_href=self.fact_href(fact, "remove"),
            stated=self.facts.is_explicit(fact) if stated is None else stated,
        )
