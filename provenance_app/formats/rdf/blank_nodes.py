"""IRIs for blank nodes that depend on content alone, never on the labels or the order in a file.

A record is a group of blank nodes that statements connect, with all that is said of them. Its nodes' IRIs are hashes
of the source, the scope and the record, so an edit elsewhere leaves them alone. A blank graph is one record.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from hashlib import blake2b

from ...vocabulary.terms import BLANK
from .canonical_order import canonical_order

LabelledQuad = tuple[str, ...]
"""Subject, predicate, object and graph name ("" for the default graph). A blank node is `_:` and its label.

When a file is read, the terms of a triple term stand in a row in the place of the object.
"""


def name_blank_nodes(quads: Iterable[LabelledQuad], *, source: str, scope: str = "") -> Iterator[LabelledQuad]:
    """The distinct quads, each of which must have a blank node, with IRIs in place of the labels."""
    twins: Counter[str] = Counter()
    for record in _records(quads):
        ranks = {node: f"_:{rank}" for rank, node in enumerate(_ordered_nodes(record))}
        content = _digest(source, scope, *sorted([" ".join([ranks.get(t, t) for t in quad]) for quad in record]))
        # Identical records are interchangeable, so it does not matter which of them gets which number.
        twins[content] += 1
        iris = {node: BLANK + _digest(content, str(twins[content]), rank) for node, rank in ranks.items()}
        for quad in record:
            yield tuple([iris.get(term, term) for term in quad])


def _digest(*parts: str) -> str:
    return blake2b("".join([f"{len(part)}:{part}" for part in parts]).encode(), digest_size=16).hexdigest()


def _records(quads: Iterable[LabelledQuad]) -> Iterator[list[LabelledQuad]]:
    mentions: dict[str, list[LabelledQuad]] = defaultdict(list)
    for quad in quads:
        for term in quad:
            if term.startswith("_:"):
                mentions[term].append(quad)
    for start in list(mentions):
        record: dict[LabelledQuad, None] = {}
        waiting = mentions.pop(start, [])
        while waiting:
            quad = waiting.pop()
            record[quad] = None
            for term in quad:
                waiting += mentions.pop(term, ())
        if record:
            yield list(record)


def _ordered_nodes(record: list[LabelledQuad]) -> list[str]:
    shapes = [" ".join(["_" if term.startswith("_:") else term for term in quad]) for quad in record]
    uses: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for index, quad in enumerate(record):
        for position, term in enumerate(quad):
            if term.startswith("_:"):
                uses[term].append((index, position))
    if len(uses) == 1:
        return list(uses)

    # Nearly always, what is said directly of each node tells it from the others.
    looks = {node: tuple(sorted([(shapes[index], position) for index, position in uses[node]])) for node in uses}
    if len(set(looks.values())) == len(looks):
        return sorted(looks, key=looks.__getitem__)

    # Quads are vertices too, because one can join three blank nodes.
    nodes = list(uses)
    edges = [(len(record) + n, index, position) for n, node in enumerate(nodes) for index, position in uses[node]]
    order = canonical_order(shapes + [""] * len(nodes), edges)
    return [nodes[vertex - len(record)] for vertex in order if vertex >= len(record)]
