"""Search by fundamental relation. The address holds the whole search."""

from collections.abc import Iterable, Iterator
from urllib.parse import parse_qsl, urlencode

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ...models.finding import find, natural
from ...models.search import MOST_FACETED, Condition, Results, Search
from ...reasoning.relations import RELATIONS
from ...vocabulary.crm import BY_IRI, crm
from ...vocabulary.refusal import Refusal
from ...vocabulary.spelling import canonical_term
from ...vocabulary.terms import Triple
from ..access import readable
from ..downloads import is_download, sheet
from ..namesakes import captions
from ..paging import page_of
from ..reader import Reader, Sentence, Shown

WORDS = {
    "from_place": _("from"),
    "located_in": _("located in"),
    "about_place": _("about the place"),
    "about_event": _("about the event"),
    "present_at": _("present at"),
    "met_actor": _("that met"),
    "by_actor": _("by"),
    "made_of": _("made of"),
    "has_type": _("of the type"),
    "used_technique": _("made by the technique"),
    "identified_by": _("identified by"),
}
_JOINERS = {"and": _("and"), "or": _("or"), "not": _("and not")}
_FACETS = ["has_type", "made_of", "by_actor", "from_place", "used_technique"]
_OF_THE_PAGE = ("page", "download", "join", "relation", "name", "revision", "change")
_LARGEST_LISTED = 200_000
_OFFERED, _TRIED = 12, 60


def search_in(query: str) -> Search:
    return Search.read(parse_qsl(query), _OF_THE_PAGE)


@readable
def search(request: HttpRequest) -> HttpResponseBase:
    reader, query = Reader(request), request.META.get("QUERY_STRING", "")
    try:
        asked, refusal = search_in(query), None
    except Refusal as error:
        asked, refusal = Search(), error
    page = _SearchPage(reader, asked)
    if is_download(request) and not refusal:
        rows = ([reader.name(t), reader.names.kind(t), page.when(t), t] for t in page.in_order())
        return sheet(request, "search", ["name", "class", "dates", "IRI"], rows)
    return reader.render("search.html", {**page.context(), "refusal": refusal}, 400 if refusal else 200)


class _SearchPage:
    def __init__(self, reader: Reader, asked: Search) -> None:
        self._reader, self._asked, self.results = reader, asked, Results(reader.base, asked)
        self._query = reader.request.GET
        self._is_listed = bool(asked) or reader.base.size <= _LARGEST_LISTED

    def _pairs(self, conditions: Iterable[Condition]) -> list[tuple[str, str]]:
        return [*((one.parameter, one.value) for one in conditions), *self._reader.vantage.query.items()]

    def _href(self, *conditions: Condition) -> str:
        filters = [(name, self._query[name]) for name in ("q", "class", "when") if self._query.get(name)]
        return f"{reverse('search')}?{urlencode([*self._pairs(conditions), *filters], safe=':/')}"

    def when(self, thing: str) -> str:
        return next(filter(None, map(self._reader.names.dates, self.results.dates(thing))), "")

    def in_order(self) -> list[str]:
        """Until something is asked, the collection's objects come before the texts and images about them."""
        objects = [] if self._asked else find(self._reader.base, cls=crm("E18"))
        return list(dict.fromkeys([*(one for one in objects if one in self.results.things), *self.results.in_order]))

    def context(self) -> dict[str, object]:
        reader, conditions = self._reader, self._asked.conditions
        relation = (
            self._query.get("relation", "") if self._query.get("relation") in RELATIONS else next(iter(RELATIONS))
        )
        joiner = self._query.get("join", "") if conditions and self._query.get("join") in _JOINERS else "and"
        page = page_of(reader.request, self.in_order() if self._is_listed else [], size=25)
        classes = {canonical_term(cls) for cls in reader.facts.statements.tally.classes} & BY_IRI.keys()
        offered = self._offered(joiner, relation)
        return {
            "sentence": [
                {
                    "joiner": _JOINERS[one.joiner] if at else _("not") if one.joiner == "not" else "",
                    "words": WORDS[one.relation],
                    "value": one.value
                    if one.relation == "identified_by" and ":" not in one.value
                    else reader.name(one.value),
                    "without": self._href(*conditions[:at], *conditions[at + 1 :]),
                }
                for at, one in enumerate(conditions)
            ],
            "kept": self._pairs(conditions),
            "relations": WORDS,
            "joiners": _JOINERS,
            "relation": relation,
            "joiner": joiner,
            "offered": offered,
            "elsewhere": [] if offered else self._elsewhere(joiner, relation),
            "classes": sorted(((c, reader.name(c)) for c in classes), key=lambda option: natural(option[1])),
            "facets": [(WORDS[r], values) for r in _FACETS if self._is_listed and (values := self._facet("and", r, 6))],
            "faceted": MOST_FACETED if page.paginator.count > MOST_FACETED else 0,
            "is_listed": self._is_listed,
            "page": page,
            "rows": [self._row(*described) for described in captions(self._reader, page, self.when).items()],
        }

    def _row(self, thing: str, caption: str) -> dict[str, object]:
        reader = self._reader
        why = [list(self._chain(thing, facts)) for _condition, facts in self.results.why(thing)]
        return {"iri": thing, "term": reader.term(thing), "caption": caption, "why": why}

    def _chain(self, node: str, facts: list[Triple]) -> Iterator[tuple[Shown, Shown, Sentence]]:
        """Each link as it reads from the thing onwards."""
        for fact in facts:
            backwards = fact.subject != node
            node = fact.subject if backwards else fact.object
            yield self._reader.property(fact.predicate, backwards), self._reader.term(node), self._reader.sentence(fact)

    def _option(self, condition: Condition, count: int | None, name: str = "") -> tuple[str, str, int | None]:
        return name or self._reader.name(condition.value), self._href(*self._asked.conditions, condition), count

    def _facet(self, joiner: str, relation: str, most: int) -> list[tuple[str, str, int | None]]:
        chosen = {one.value for one in self._asked.conditions if one.relation == relation}
        counts = sorted(self.results.facet(relation).items(), key=lambda item: (-item[1], item[0]))
        return [
            self._option(Condition(joiner, relation, v), n) for v, n in [c for c in counts if c[0] not in chosen][:most]
        ]

    def _elsewhere(self, joiner: str, relation: str) -> list[tuple[str, list[tuple[str, str, int | None]]]]:
        """What the other relations offer for a name, such as "by" for a painter who was typed under "from"."""
        others = [other for other in WORDS if other != relation] if self._query.get("name", "").strip() else []
        return [(str(WORDS[other]), values[:3]) for other in others if (values := self._offered(joiner, other))]

    def _offered(self, joiner: str, relation: str) -> list[tuple[str, str, int | None]]:
        """Only values that some thing has, each with the number of results that choosing it would give."""
        base, name, conditions = self._reader.base, self._query.get("name", "").strip()[:500], self._asked.conditions
        if not name:
            return (
                self._facet(joiner, relation, _OFFERED)
                if self._is_listed and joiner == "and" and relation != "identified_by"
                else []
            )
        values = [name] if relation == "identified_by" else find(base, name, RELATIONS[relation].value_class, _TRIED)
        offered: list[tuple[str, str, int | None]] = []
        for condition in (Condition(joiner, relation, value) for value in values):
            if len(offered) < _OFFERED and self.results.matching(relation, condition.value):
                count = len(self.results.with_conditions(*conditions, condition).things)
                offered += (
                    [self._option(condition, count, name if relation == "identified_by" else "")] if count else []
                )
        return offered
