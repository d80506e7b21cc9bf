"""A table as triples, with every fault and every open question found in one pass."""

import hashlib
import json
import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from ...vocabulary.crm import crm
from ...vocabulary.namespaces import LABEL, TYPE
from ...vocabulary.refusal import Refusal
from ...vocabulary.terms import Triple, literal
from ..written_dates import WrittenSpan, joined, read_written
from .columns import DATED, IGNORE, KINDS, OF_PRODUCTION, Link, key
from .dating import DateColumn
from .mapping import NEW, Mapping
from .table import Row, Table

_SHOWN_ROWS = 5
_SEPARATOR = re.compile(r"[;|\n]")
_EXCEL_ERROR = re.compile(r"#(?:REF!|VALUE!|NAME\?|DIV/0!|N/A|NUM!|NULL!|SPILL!|#{3,})")
_BARE_IDENTIFIERS = {"id", "identifier", "no", "nr", "number", "ref", "#"}


class Existing(Protocol):
    """The entities that a name might already stand for."""

    def fold(self, name: str) -> str: ...

    def has(self, entity: str) -> bool: ...

    def match(self, family: str, name: str, minted: str) -> tuple[str, list[str]]:
        """The entity that is meant, or else "" and those that might be."""


@dataclass
class Question:
    about: str
    """The part of the mapping that keeps the answer: "dates" or "names"."""
    key: str
    text: str
    where: str
    options: list[str]
    answer: str = ""


class Said(NamedTuple):
    """A fact in words."""

    subject: str
    prop: str
    value: str
    existing: str = ""


@dataclass
class Conversion:
    triples: set[Triple] = field(default_factory=set)
    faults: list[str] = field(default_factory=list)
    questions: dict[tuple[str, str], Question] = field(default_factory=dict)
    first_rows: dict[int, list[Said]] = field(default_factory=dict)

    @property
    def unanswered(self) -> list[Question]:
        return [question for question in self.questions.values() if not question.answer]


class _Node(NamedTuple):
    iri: str
    name: str


def convert(table: Table, mapping: Mapping, existing: Existing, base_iri: str, source: str) -> Conversion:
    """The mapping must fit the table."""
    return _Converter(table, mapping, existing, base_iri, source).run()


class _Converter:
    def __init__(self, table: Table, mapping: Mapping, existing: Existing, base_iri: str, source: str) -> None:
        self.table, self.mapping, self.existing, self.base_iri, self.source = table, mapping, existing, base_iri, source
        self.kind = KINDS[mapping.rows]
        self.roles = {at: role for at, role in mapping.roles(table).items() if role != IGNORE}
        self.position = {role: at for at, role in self.roles.items()}
        self.dates = {at: DateColumn(table, at, mapping) for at, role in self.roles.items() if role in DATED}
        self.result = Conversion(first_rows={row.number: [] for row in table.rows[:_SHOWN_ROWS]})
        self.faults: list[tuple[int, int, str]] = []
        self.in_sheet: dict[str, dict[str, int]] = defaultdict(dict)
        """By folded name or identifier, the entities that rows describe, each with its first row."""
        self.named: dict[tuple[str, str], str] = {}
        self.matched: set[str] = set()
        self.spans: dict[str, tuple[WrittenSpan, int]] = {}

    def run(self) -> Conversion:
        # Subjects come first, since a row may name one further down.
        subjects = [self._subject(row) for row in self.table.rows]
        for row, subject in zip(self.table.rows, subjects, strict=True):
            self._describe(row, subject)
        self.result.faults = [message for *_, message in sorted(self.faults)]
        return self.result

    def _where(self, row: Row, at: int) -> str:
        return f"row {row.number}, {self.table.column(at)}"

    def _fault(self, row: Row, at: int, message: str) -> None:
        self.faults.append((row.number, at, f"{self._where(row, at)}: {message}"))

    def _text(self, row: Row, at: int | None) -> str:
        text = "" if at is None else unicodedata.normalize("NFC", row.cell(at))
        return "" if text in ("NULL", r"\N") or _EXCEL_ERROR.fullmatch(text) else text

    def _mint(self, family: str, *content: str) -> str:
        return f"{self.base_iri}{family}/{hashlib.blake2b(json.dumps(content).encode(), digest_size=12).hexdigest()}"

    def _add(self, subject: str, prop: str, value: str) -> None:
        self.result.triples.add(Triple(subject, prop, value))

    def _say(self, row: Row, subject: str, prop: str, value: str, entity: str = "") -> None:
        if row.number in self.result.first_rows:
            self.result.first_rows[row.number].append(Said(subject, prop, value, entity * (entity in self.matched)))

    def _subject(self, row: Row) -> _Node:
        name, identifier = (_line(self._text(row, self.position.get(role))) for role in ("name", "identifier"))
        family = self.kind.family
        if identifier:
            entity = self._identified(identifier)
            name = name or f"{self.table.headings[self.position['identifier']]} {identifier}"
            self._add(entity, LABEL, literal(name))
        elif name:
            entity = self._entity(row, self.position["name"], family, name)
        elif thing := _line(self._text(row, self.position.get("object"))):
            told = [self._text(row, at) for at, role in self.roles.items() if role in ("from", "to", *DATED)]
            entity = self._mint(family, self.mapping.rows, *map(self.existing.fold, [thing, *sorted(told)]))
            name = f"{self.mapping.rows.capitalize()} of {thing}"
        else:
            at = next(self.position[role] for role in ("name", "identifier", "object") if role in self.position)
            self._fault(row, at, "it is empty, so nothing says what the row is about.")
            return _Node("", "")
        if entity not in self.matched or self.mapping.rows != family:
            self._add(entity, TYPE, crm(self.kind.cls))
        self._say(row, name, TYPE, crm(self.kind.cls), entity)
        for text in filter(None, (name, identifier)):
            self.in_sheet[self.existing.fold(text)].setdefault(entity, row.number)
        return _Node(entity, name)

    def _identified(self, identifier: str) -> str:
        """ObjectID 29 is the same in every sheet, but a bare ID 29 means something only in its own."""
        scheme = key(self.table.headings[self.position["identifier"]])
        scheme = f"source {self.source}" if scheme in _BARE_IDENTIFIERS else scheme
        entity = self._mint(self.kind.family, scheme, identifier)
        self._add(entity, crm("P1"), node := f"{entity}/identifier")
        self._add(node, TYPE, crm("E42"))
        self._add(node, crm("P190"), literal(identifier))
        return entity

    def _entity(self, row: Row, at: int, family: str, name: str) -> str:
        folded = self.existing.fold(name)
        if (family, folded) not in self.named:
            minted, asked = self._mint(family, folded), f"{family}: {folded}"
            entity, options = self.existing.match(family, name, minted)
            answer = self.mapping.names.get(asked, "")
            answer = answer if answer == NEW or (answer and self.existing.has(answer)) else ""
            if options or answer:
                options = list(dict.fromkeys(filter(None, [*options, answer, NEW])))
                question = Question("names", asked, name, self._where(row, at), options, answer)
                self.result.questions["names", asked] = question
                entity = "" if answer == NEW else answer
            self.named[family, folded] = entity = entity or minted
            if entity == minted:
                self._add(entity, LABEL, literal(name))
            else:
                self.matched.add(entity)
        return self.named[family, folded]

    def _describe(self, row: Row, subject: _Node) -> None:
        if any(row.cells[self.table.width :]):
            message = "it has more cells than there are headings. Put quotation marks round text with a delimiter."
            self.faults.append((row.number, self.table.width, f"row {row.number}: {message}"))
        for at, role in self.roles.items():
            text = self._text(row, at)
            if _EXCEL_ERROR.fullmatch(row.cell(at)):
                self._fault(row, at, f"“{row.cell(at)}” is a spreadsheet's error, not a value.")
            elif text and role == "note":
                self._add(subject.iri, crm("P3"), literal(text))
                self._say(row, subject.name, crm("P3"), text)
            elif text and role == "identifier":
                self._say(row, subject.name, crm("P1"), text)
            elif text and role in self.kind.links:
                is_one = self.existing.fold(text) in self.in_sheet
                for name in filter(None, map(_line, [text] if is_one else _SEPARATOR.split(text))):
                    self._link(row, at, self._bearer(row, subject, role), self.kind.links[role], name)
        self._date(row, subject)

    def _bearer(self, row: Row, subject: _Node, role: str) -> _Node:
        if self.kind.family != "thing" or role not in OF_PRODUCTION:
            return subject
        production = self._mint("activity", "production", subject.iri)
        self._add(production, TYPE, crm("E12"))
        self._add(production, crm("P108"), subject.iri)
        return _Node(production, f"Production of {subject.name}")

    def _link(self, row: Row, at: int, subject: _Node, link: Link, name: str) -> None:
        rows = self.in_sheet.get(self.existing.fold(name), {}) if link.family == self.kind.family else {}
        if len(rows) > 1:
            first, second, *_ = rows.values()
            return self._fault(row, at, f"“{name}” could be row {first} or row {second}. Write its identifier.")
        entity = next(iter(rows), "") or self._entity(row, at, link.family, name)
        if entity == subject.iri:
            return self._fault(row, at, f"“{name}” cannot be part of itself.")
        if not rows and entity not in self.matched:
            self._add(entity, TYPE, crm(link.cls))
        first_end, second_end = (entity, subject.iri) if link.backwards else (subject.iri, entity)
        self._add(first_end, crm(link.prop), second_end)
        return self._say(row, subject.name, crm(link.prop + "i" * link.backwards), name, entity)

    def _date(self, row: Row, subject: _Node) -> None:
        found = {self.roles[at]: span for at in self.dates if (span := self._written(row, at))}
        if not found:
            return
        at = self.position[list(found)[-1]]
        try:
            span = found.get("dates") or joined(found.get("begin"), found.get("end"))
        except Refusal as error:
            self._fault(row, at, str(error))
            return
        if not (subject.iri and (span.begin or span.end)):
            return
        event = self._bearer(row, subject, "dates")
        earlier, number = self.spans.setdefault(event.iri, (span, row.number))
        if earlier != span:
            advice = "If they are not the same, give them different names or identifiers."
            self._fault(row, at, f"row {number} gives “{subject.name}” other dates ({earlier.text}). {advice}")
        node = self._mint("time-span", event.iri, span.text)
        self._add(event.iri, crm("P4"), node)
        self.result.triples.update(span.triples(node))
        self._say(row, event.name, crm("P4"), span.text)

    def _written(self, row: Row, at: int) -> WrittenSpan | None:
        text = self._text(row, at)
        try:
            readings = self.dates[at].readings(text)
            if len(readings) < 2:
                return readings[0] if readings else None
            options, answer = {span.text: span for span in readings}, self.mapping.dates.get(text, "")
            question = Question("dates", text, text, self._where(row, at), list(options), answer)
            self.result.questions.setdefault(("dates", text), question)
            return (options.get(answer) or read_written(answer)) if answer else None
        except Refusal as error:
            self._fault(row, at, str(error))
            return None


def _line(text: str) -> str:
    return " ".join(text.split())
