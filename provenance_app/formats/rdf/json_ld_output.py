"""Writing JSON-LD in expanded form, which needs no context: one node object a line."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter

from ...vocabulary.namespaces import TYPE
from ...vocabulary.terms import is_literal, read_literal
from .blank_nodes import LabelledQuad


def json_ld(quads: Iterable[LabelledQuad]) -> Iterator[str]:
    yield "["
    separator = "\n"
    for (subject, graph), about in groupby(quads, itemgetter(0, 3)):
        values: dict[str, list[object]] = defaultdict(list)
        for _, predicate, value, _ in about:
            if predicate == TYPE and not is_literal(value):
                values["@type"].append(value)
            else:
                values[predicate].append(_value(value))
        node = {"@id": subject, **values}
        yield separator + json.dumps({"@id": graph, "@graph": [node]} if graph else node, ensure_ascii=False)
        separator = ",\n"
    yield "\n]\n"


def _value(term: str) -> dict[str, str]:
    if not is_literal(term):
        return {"@id": term}
    text, tag, datatype = read_literal(term)
    language, _, direction = tag.partition("--")
    marks = {"@language": language, "@direction": direction, "@type": datatype}
    return {"@value": text} | {key: mark for key, mark in marks.items() if mark}
