"""What is known about sources and statements, and statements selected by it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from ..formats.written_dates import WrittenSpan, read_written
from ..reasoning.facts import Facts
from ..reasoning.operations import Add, Operation, Unstate
from ..reasoning.statements import every_statement
from ..vocabulary.attribution import SOURCE_DETAILS, STATEMENT_DETAILS, statement_iri
from ..vocabulary.refusal import Refusal
from ..vocabulary.sources import source_iri, source_name
from ..vocabulary.spelling import canonical, canonical_property
from ..vocabulary.terms import Statement, Triple, is_literal, literal, read_literal
from .names import folded


def details(facts: Facts, subject: str, fields: Mapping[str, str]) -> dict[str, str]:
    def text(prop: str) -> str:
        values = sorted(facts.statements.lookup(prop, False)(subject))
        return "; ".join(read_literal(value).text if is_literal(value) else value for value in values)

    return {name: text(prop) for name, prop in fields.items()}


def statement_details(facts: Facts, triple: Triple) -> dict[str, str]:
    return details(facts, statement_iri(triple), STATEMENT_DETAILS)


def describing(facts: Facts, subject: str, fields: Mapping[str, str], texts: Mapping[str, str]) -> list[Operation]:
    """The operations that set these details. An empty text removes one."""
    operations: list[Operation] = []
    for name, old in details(facts, subject, fields).items():
        if texts.get(name, old) != old:
            values = sorted(facts.statements.lookup(fields[name], False)(subject))
            operations += [Unstate(Triple(subject, fields[name], value)) for value in values]
            operations += [Add(Triple(subject, fields[name], literal(texts[name])))] if texts[name] else []
    return operations


@dataclass(frozen=True)
class Source:
    name: str
    statements: int
    title: str
    author: str
    place: str
    date: str

    @classmethod
    def of(cls, facts: Facts, name: str) -> "Source":
        count = facts.statements.tally.sources.get(name, 0)
        return cls(name, count, **details(facts, source_iri(name), SOURCE_DETAILS))

    @property
    def iri(self) -> str:
        return source_iri(self.name)

    @cached_property
    def span(self) -> WrittenSpan | None:
        try:
            return read_written(self.date)
        except Refusal:
            return None

    @property
    def time_order(self) -> tuple[int, ...]:
        date = self.span and (self.span.begin or self.span.end)
        return (0, *date.sort_key) if date else (1,)


def sources(facts: Facts) -> dict[str, Source]:
    return {name: Source.of(facts, name) for name in sorted(facts.statements.tally.sources)}


class Selection:
    """Statements as a list that is read only as far as it is sliced.

    `place` and `when` are those of the source. Those of a subject or a property come in the order of their sources'
    dates.
    """

    def __init__(
        self, facts: Facts, source: str = "", subject: str = "", predicate: str = "", place: str = "", when: str = ""
    ) -> None:
        self._facts, self._subject, self._property = facts, subject, predicate and canonical_property(predicate)[0]
        span = read_written(when) if when else None
        self.sources = {
            name: one
            for name, one in sources(facts).items()
            if source in ("", name)
            and folded(place) in folded(one.place)
            and (span is None or (one.span and span.overlaps(one.span)))
        }

    @cached_property
    def _narrowed(self) -> list[Statement]:
        statements, prop = self._facts.statements, self._property
        if self._subject:
            near = self._facts.stated.mentioning(self._subject)
            found = (s for s in near if self._subject in (s.subject, canonical(s.triple).subject))
        else:
            written = [p for p in statements.tally.predicates if canonical_property(p)[0] == prop]
            found = (statement for predicate in written for statement in statements.with_predicate(predicate))
        order = {name: source.time_order for name, source in self.sources.items()}
        chosen = (s for s in found if source_name(s.source) in order and prop in ("", canonical_property(s[1])[0]))
        return sorted(chosen, key=lambda statement: (order[source_name(statement.source)], statement))

    def __iter__(self) -> Iterator[Statement]:
        if self._subject or self._property:
            return iter(self._narrowed)
        found = (s for s in every_statement(self._facts.statements) if source_name(s.source) in self.sources)
        return islice(found, len(self))

    def __len__(self) -> int:
        if self._subject or self._property:
            return len(self._narrowed)
        return sum(source.statements for source in self.sources.values())

    def __getitem__(self, part: slice) -> list[Statement]:
        return list(islice(self, part.start, part.stop))
