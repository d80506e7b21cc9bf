"""The process that runs one query: the question on stdin, the answer on stdout. It imports little, to start fast."""

import json
import sys
from itertools import islice
from typing import IO, Any

import pyoxigraph as ox

from ...vocabulary.namespaces import PREFIXES
from . import confinement
from .question import REFUSED, ROWS, Limits, Question
from .wording import NO_SERVICE, misspelt

_Results = ox.QuerySolutions | ox.QueryBoolean | ox.QueryTriples


def open_confined(path: str, query: str) -> ox.Store:
    is_confined = confinement.forbid_sockets()
    store = ox.Store.read_only(path)
    if not is_confined and misspelt(query) != query:
        confinement.forbid_descriptors()
    return store


def _evaluate(store: ox.Store, question: Question) -> _Results:
    options: dict[str, Any] = {"prefixes": PREFIXES, "base_iri": question.base_iri}
    if (trial := misspelt(question.query)) != question.query:
        try:  # The parser itself has the last word on what is a keyword.
            ox.Store().query(trial, **options)
        except SyntaxError as error:
            raise SyntaxError(f"{str(error)[:300]} (Note that {NO_SERVICE})") from error
    if question.default_graphs or question.named_graphs:
        options["default_graph"] = list(map(ox.NamedNode, question.default_graphs))
        options["named_graphs"] = list(map(ox.NamedNode, question.named_graphs))
    return store.query(question.query, **options)


def _write_rows(results: _Results, most: int | None, output: IO[bytes]) -> None:
    def line(value: object) -> None:
        output.write(json.dumps(value).encode() + b"\n")

    if isinstance(results, ox.QueryBoolean):
        line(bool(results))
        return
    is_graph = isinstance(results, ox.QueryTriples)
    line(["subject", "predicate", "object"] if is_graph else [name.value for name in results.variables])  # type: ignore[union-attr]
    rows: Any = results
    for row in islice(rows, most):
        line([term and (term.value if isinstance(term, ox.NamedNode) else str(term)) for term in row])


def _write(results: _Results, question: Question, output: IO[bytes]) -> None:
    if question.media_type == ROWS:
        _write_rows(results, question.most_rows, output)
    elif isinstance(results, ox.QueryTriples):
        ox.serialize(results, output, ox.RdfFormat.from_media_type(question.media_type), prefixes=PREFIXES)
    else:
        results.serialize(output, ox.QueryResultsFormat.from_media_type(question.media_type))


def main() -> int:
    path, asked, allowed = json.load(sys.stdin)
    question, limits = Question(*asked), Limits(*allowed)
    confinement.limit(limits.seconds, limits.memory, limits.output)
    store = open_confined(path, question.query)
    try:
        _write(_evaluate(store, question), question, sys.stdout.buffer)
    except (SyntaxError, ValueError, RuntimeError) as error:
        if "Corruption" in str(error):
            raise
        sys.stderr.write(f"The query cannot be run: {str(error)[:600]}")
        return REFUSED
    return 0


if __name__ == "__main__":
    sys.exit(main())
