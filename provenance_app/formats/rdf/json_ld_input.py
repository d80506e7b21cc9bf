"""JSON-LD as Oxigraph's quads. JSON-LD ignores what it does not understand, so this checks that something came."""

import json
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, count
from typing import Any
from urllib.parse import unquote
from uuid import uuid4

from pyoxigraph import Literal, NamedNode, Quad, RdfFormat, parse

from ...vocabulary.namespaces import SCHEMA_PREDICATES, SKOS, TYPE
from ...vocabulary.refusal import Refusal
from ...vocabulary.spelling import dialect
from ..noticed import Noticed
from .iri_repair import ADVICE, BadTerm, DroppedByJsonLd, cause_of, checked
from .json_ld_contexts import LINKED_ART, JsonPath, Offline, Unusable
from .json_records import JsonRecords, Record

_FRAME = ("@context", "@type", "type", "@value")
"""Keys that decide what the keys beside them mean."""
_OPAQUE = {"@context", "@value"}
_PARTS = {"part", "part_of"}
_BARE = {"@context", "@id", "id", "@graph"}
_NO_KEYWORD = re.compile(
    "@(?!(?:base|container|context|direction|graph|id|import|included|index|json|language|list|nest|none|prefix"
    "|propagate|protected|reverse|set|type|value|version|vocab)$)[a-zA-Z]+"
)
"""Such as "@lable". No context can define it, and Oxigraph drops it without a trace."""
_ELSEWHERE = "https://undefined.invalid/"
_NOT_DATA = "_links"
"""Linked Art's API puts its navigation here, and leaves the key out of its context on purpose."""


def parse_json_ld(text: Iterator[str], name: str, base_iri: str, repair_iris: bool, noticed: Noticed) -> Iterator[Quad]:
    first, terms, is_expanded = None, set[str](), True
    beside_base = base_iri[: base_iri.rfind("/") + 1]
    for record in JsonRecords(text, name):
        try:
            offline = Offline(record.value)
        except Unusable as error:
            raise Refusal(f"{name}, line {record.line_of(error.path)}: {error}.") from None
        # The items of a list share their blank nodes. Lines are documents of their own.
        read = partial(_quads, base_iri=base_iri, repair=repair_iris, rename=bool(first) and not record.is_listed)
        try:
            quads = read(offline.value, ignored=noticed.ignored_keys)
        except SyntaxError as error:
            raise _invalid(name, record, error, read) from error
        if not quads and not (isinstance(record.value, dict) and record.value.keys() <= _BARE):
            raise _nothing(name, record, set())
        if misspelt := set(filter(_NO_KEYWORD.fullmatch, offline.keys)):
            noticed.ignored_keys.update(_uses(record.value, misspelt))
        if any(quad.predicate.value == TYPE and _term(quad).startswith(beside_base) for quad in quads):
            # The context may well define it there. Only an undefined type moves with the base.
            moved = map(_term, read(offline.value, base_iri=_ELSEWHERE))
            noticed.undefined_types.update(
                unquote(t.removeprefix(_ELSEWHERE)) for t in moved if t.startswith(_ELSEWHERE)
            )
        first = first or record
        is_expanded = is_expanded and all(":" in key or (key[:1] == "@" and key != "@context") for key in offline.keys)
        terms.update(map(_term, quads))
        yield from quads
    # In expanded form, as we export it, every key is a full IRI: nothing was lost, whatever the vocabulary.
    if first and not (is_expanded and terms) and not any(map(_is_ours, terms)):
        raise _nothing(name, first, terms)


def _quads(value: Any, base_iri: str, repair: bool, rename: bool, ignored: Counter[str] | None = None) -> list[Quad]:
    def read(document: Any) -> list[Quad]:
        # The strict parser drops a statement with a faulty IRI or language tag without a word.
        text = json.dumps(document)
        return list(parse(text, RdfFormat.JSON_LD, base_iri=base_iri, lenient=True, rename_blank_nodes=rename))

    quads = read(value)
    if undefined := {quad.predicate.value for quad in quads if ":" not in quad.predicate.value}:
        if (parts := undefined & _PARTS) and any(dialect(_term(quad)) for quad in quads):
            raise SyntaxError(f'"{min(parts)}" has a meaning only beside a "type" such as Activity or HumanMadeObject')
        quads = read(_without_undefined(value, undefined, read, Counter() if ignored is None else ignored))
    return [checked(quad, repair) for quad in quads if ":" in quad.predicate.value]


def _without_undefined(value: Any, keys: set[str], read: Callable[[Any], list[Quad]], ignored: Counter[str]) -> Any:
    """JSON-LD ignores all that is under a key that no context defines, but Oxigraph reads it.

    A key can be defined in one node and not in the next, so each use of it is numbered to see which come out undefined.
    """
    numbers, mark = count(), uuid4().hex

    def walk(node: Any, dropped: set[str] | None, lost: list[str]) -> Any:
        if isinstance(node, list):
            return [walk(item, dropped, lost) for item in node]
        if not isinstance(node, dict):
            return node
        under: dict[str, list[str]] = {key: [] for key in node}
        copy = {k: item if k in _OPAQUE else walk(item, dropped, under[k]) for k, item in node.items()}
        for key in [key for key in copy if key in keys]:
            number = f"{mark}{next(numbers)}"
            if dropped is None:
                copy[key] = [copy[key], number]
            elif number in dropped:
                # What is under it goes with it, so only the outermost key is worth naming.
                under[key] = [] if copy.pop(key) in (None, []) or key == _NOT_DATA else [key]
        lost.extend(chain.from_iterable(under.values()))
        return copy

    numbered = read(walk(value, None, []))
    numbers, lost = count(), list[str]()
    dropped = {q.object.value for q in numbered if q.predicate.value in keys and isinstance(q.object, Literal)}
    kept = walk(value, dropped, lost)
    ignored.update(lost)
    return kept


def _uses(node: Any, keys: set[str]) -> Iterator[str]:
    if isinstance(node, list):
        for item in node:
            yield from _uses(item, keys)
    elif isinstance(node, dict):
        for key in node.keys() - _OPAQUE:
            yield from [key] if key in keys else _uses(node[key], keys)


def _term(quad: Quad) -> str:
    predicate, value = quad.predicate.value, quad.object
    return value.value if predicate == TYPE and isinstance(value, NamedNode) else predicate


def _is_ours(term: str) -> bool:
    """Whether it is of the CRM, or of what goes with it: Linked Art, a thesaurus or an ontology."""
    return bool(dialect(term)) or term in SCHEMA_PREDICATES or term.startswith((SKOS, "https://linked.art/ns/"))


def _nothing(name: str, record: Record, terms: set[str]) -> Refusal:
    value = record.value
    if not isinstance(value, dict):
        found = f'It has {record.text[:40]!r} where a record should be. Records are objects with an "@context".'
    elif wrapper := next((key for key in value if key not in _BARE and _holds_records(value[key], value)), None):
        found = (
            f"Its records seem to be wrapped in the key {wrapper[:60]!r}, which no context defines. Save them as a "
            'list, or rename that key "@graph".'
        )
    elif terms:
        found = f"It uses only other terms, such as {', '.join(sorted(terms)[:3])[:300]}. Map them to the CRM first."
    else:
        keys = ", ".join(repr(key[:40]) for key in list(value)[:8])
        found = f'It has {f"the keys {keys}" if keys else "no keys"}, and no "@context" that makes statements of them.'
        found += f' For Linked Art, add "@context": "{LINKED_ART}".'
    return Refusal(f"{name}, line {record.line}: this is valid JSON, but it gives no CRM statement. {found}")


def _holds_records(value: Any, around: dict[str, Any]) -> bool:
    if isinstance(value, list):
        return any(_holds_records(item, around) for item in value[:3])
    if not isinstance(value, dict):
        return False
    is_record = "@context" in value or ("@context" in around and not value.keys().isdisjoint(("type", "@type")))
    return is_record or any(_holds_records(item, around) for item in value.values())


def _invalid(name: str, record: Record, error: SyntaxError, read: Callable[[Any], object]) -> Refusal:
    cause = cause_of(error)

    def fails(value: Any) -> bool:
        try:
            read(Offline(value).value)
        except SyntaxError as again:
            return cause_of(again) == cause
        return False

    where = f"{name}, line {record.line_of(_culprit(record.value, fails))}"
    if not isinstance(error, BadTerm):
        return Refusal(f"{where}: this is not valid JSON-LD: {cause}.")
    return DroppedByJsonLd(f"{where}: {cause}. {ADVICE}") if error.is_repairable else Refusal(f"{where}: {cause}.")


def _culprit(value: Any, fails: Callable[[Any], bool]) -> JsonPath:
    """The path to what is faulty, found by halving, since Oxigraph does not say where it was."""
    if not isinstance(value, dict | list):
        return ()
    whole: dict[Any, Any] = value if isinstance(value, dict) else dict(enumerate(value))
    steps = sorted(whole, key=lambda step: step not in _FRAME)

    def first(size: int) -> dict[Any, Any]:
        return {step: whole[step] for step in steps[:size]}

    def shaped(part: dict[Any, Any]) -> Any:
        return part if isinstance(value, dict) else list(part.values())

    size = bisect_left(range(len(steps)), True, key=lambda size: fails(shaped(first(size))))
    if not size:
        return ()
    step = steps[size - 1]
    # A node's IRI is only looked at once something is said of it.
    for key in ("@id", "id"):
        if key in steps[:size] and not fails({other: item for other, item in first(size).items() if other != key}):
            step = key
    before = first(size) if isinstance(value, dict) else {}
    return (step, *_culprit(whole[step], lambda inner: fails(shaped(before | {step: inner}))))
