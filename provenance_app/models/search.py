"""A search for things by fundamental relation, and its results."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _

from ..formats.written_dates import WrittenSpan, joined, read_written
from ..reasoning.leading import most_specific
from ..reasoning.paths import Walker
from ..reasoning.relations import DATED, NOT_THINGS, RELATIONS, THING
from ..vocabulary.crm import crm
from ..vocabulary.refusal import Refusal
from ..vocabulary.spelling import canonical_term
from ..vocabulary.terms import Triple, iri
from .finding import find, name_texts, natural, texts
from .knowledge import KnowledgeBase
from .text_index import words_in, words_of

MOST_CONDITIONS = 20
MOST_FACETED = 2000
_MOST_NAMED = 1000
"""More results than this are in the order of their addresses, since naming them all would take too long."""
_FILTERS = ("q", "class", "when", "since", "until")
_KINDS = NOT_THINGS | {THING}


class Condition(NamedTuple):
    joiner: str
    """"and", "not", or "or", which makes it an alternative to the condition before it."""
    relation: str
    value: str

    @property
    def parameter(self) -> str:
        return self.relation if self.joiner == "and" else f"{self.joiner}_{self.relation}"


@dataclass(frozen=True)
class Search:
    conditions: tuple[Condition, ...] = ()
    text: str = ""
    cls: str = ""
    when: WrittenSpan | None = None

    @classmethod
    def read(cls, pairs: Iterable[tuple[str, str]], ignored: Iterable[str] = ()) -> "Search":
        """From a query string, whose order matters to "or"."""
        conditions, given = [], {}
        for name, value in ((name, value.strip()) for name, value in pairs if value.strip() and name not in ignored):
            joiner, _underscore, relation = (
                name.partition("_") if name.startswith(("or_", "not_")) else ("and", "", name)
            )
            if relation in RELATIONS:
                conditions.append(Condition(joiner, relation, value if relation == "identified_by" else iri(value)))
            elif name in _FILTERS:
                given[name] = value
            else:
                known = ", ".join([*RELATIONS, *_FILTERS])
                raise Refusal(_("A search has no “%(name)s”. It has: %(known)s.") % {"name": name[:80], "known": known})
        if len(conditions) > MOST_CONDITIONS:
            raise Refusal(_("A search has at most %(most)s conditions.") % {"most": MOST_CONDITIONS})
        ends = [
            read_written(text) if (text := given.get(end, given.get("when"))) else None for end in ("since", "until")
        ]
        kind = canonical_term(iri(given["class"])) if "class" in given else ""
        return cls(tuple(conditions), given.get("q", "")[:500], kind, joined(*ends) if any(ends) else None)

    def __bool__(self) -> bool:
        return bool(self.conditions or self.text or self.cls or self.when)


class Results:
    def __init__(self, base: KnowledgeBase, search: Search) -> None:
        self._base, self._search, self._walker = base, search, Walker(base.facts)
        self._matching: dict[tuple[str, str], set[str]] = {}

    @cached_property
    def things(self) -> set[str]:
        base, search = self._base, self._search
        groups: list[tuple[bool, set[str]]] = []
        for joiner, relation, value in search.conditions:
            if joiner != "or" or not groups:
                groups.append((joiner != "not", set()))
            groups[-1][1].update(self.matching(relation, value))
        wanted = [found for is_wanted, found in groups if is_wanted]
        wanted += [self._with_text(search.text)] if search.text else []
        found = set.intersection(*wanted) if wanted else base.facts.members(search.cls or THING)
        found = found.difference(*(unwanted for is_wanted, unwanted in groups if not is_wanted))
        return {thing for thing in found if self._is_of_class(thing) and self._is_in_time(thing)}

    @cached_property
    def in_order(self) -> list[str]:
        names = self._base.names
        return sorted(self.things, key=(lambda t: (natural(names(t)), t)) if len(self.things) <= _MOST_NAMED else None)

    def matching(self, relation: str, value: str) -> set[str]:
        """All from which the relation leads to the value, things or not."""
        if (relation, value) not in self._matching:
            path, goals = RELATIONS[relation].path, self._goals(relation, value)
            self._matching[relation, value] = self._walker.follow(path, goals, back=True)
        return self._matching[relation, value]

    def with_conditions(self, *conditions: Condition) -> "Results":
        other = Results(self._base, replace(self._search, conditions=conditions))
        other._matching, other._walker = self._matching, self._walker
        return other

    def why(self, thing: str) -> Iterator[tuple[Condition, list[Triple]]]:
        for condition in self._search.conditions:
            if thing in self.matching(condition.relation, condition.value):
                path, goals = RELATIONS[condition.relation].path, self._goals(condition.relation, condition.value)
                yield condition, [most_specific(self._base.facts, f) for f in self._walker.why(path, thing, goals)]

    def facet(self, relation: str) -> Counter[str]:
        """How many of the first results have each value."""
        path = RELATIONS[relation].path
        return Counter(v for thing in self.in_order[:MOST_FACETED] for v in self._walker.follow(path, {thing}))

    def dates(self, thing: str) -> list[str]:
        return sorted(self._walker.follow(DATED, {thing}))

    def _goals(self, relation: str, value: str) -> set[str]:
        words, facts = words_of(value), self._base.facts
        if relation != "identified_by" or not words:
            return {value}
        same = [text for text in texts(self._base, words) if words_in(text.object) == words]
        return {value, *(text.subject if name_texts(facts, text.predicate) else text.object for text in same)}

    def _with_text(self, text: str) -> set[str]:
        """In a name, a note, or a text that refers to it."""
        facts, words = self._base.facts, words_of(text)[:20]
        holders = {hit.subject for hit in texts(self._base, words)} if words else set()
        described = (facts.links_of_all(crm("P1"), holders, True), facts.links_of_all(crm("P67"), holders, False))
        return holders.union(find(self._base, text), *described)

    def _is_of_class(self, thing: str) -> bool:
        """A search without relations can ask for any class, such as activities in a range of dates."""
        facts, cls = self._base.facts, self._search.cls
        if cls and not facts.classes(thing, frozenset([cls])):
            return False
        is_open = cls and not self._search.conditions and facts.schema.superclasses(cls) & _KINDS != {THING}
        return bool(is_open) or facts.classes(thing, _KINDS) == {THING}

    def _is_in_time(self, thing: str) -> bool:
        if not (when := self._search.when):
            return True
        bounds = (self._base.names.bounds(span) for span in self.dates(thing))
        return any(any(ends) and when.overlaps(WrittenSpan(*ends)) for ends in bounds)
