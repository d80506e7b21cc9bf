"""The query page."""

import csv
import json
import re
from collections.abc import Iterator
from io import StringIO
from typing import IO, Any

from django.http import FileResponse, HttpRequest, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.csrf import csrf_exempt

from ...actions.query import ask
from ...actions.query_rate import TooManyQueries, count_query
from ...client_address import client_address
from ...formats.tables import inert
from ...models import KnowledgeBase, User
from ...store.sparql.question import GRAPH_TYPES, ROWS, TABLE_TYPES, Question
from ...store.sparql.wording import gives_graph
from ...vocabulary.crm import BY_IRI
from ...vocabulary.namespaces import PREFIXES, TYPE
from ...vocabulary.refusal import Refusal, Unavailable
from ...vocabulary.sources import source_iri, source_name
from ...vocabulary.terms import is_literal, read_literal
from ..access import readable, user_of
from ..query_examples import EXAMPLES
from ..reader import Reader, Shown
from ..vantage import Vantage

_SHOWN = 500
_INFERENCE = {
    "true": gettext_lazy("Everything that follows"),
    "rules": gettext_lazy("Provenance rules only"),
    "rdfs": gettext_lazy("RDFS rules only"),
    "false": gettext_lazy("None: statements only"),
}
_TABLE_FILES = {"csv": ("CSV", ROWS), "json": ("JSON", TABLE_TYPES[0]), "xml": ("XML", TABLE_TYPES[1])}
_GRAPH_FILES = {"csv": ("CSV", ROWS), "ttl": ("Turtle", GRAPH_TYPES[0]), "jsonld": ("JSON-LD", GRAPH_TYPES[3])}
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")


@csrf_exempt  # It only reads. POST is for queries too long for an address.
@readable
def query(request: HttpRequest) -> HttpResponseBase:
    given = request.POST if request.method == "POST" else request.GET
    text, infer = given.get("query", ""), given.get("infer", "true")
    user = user_of(request) if request.user.is_authenticated else None
    reader = Reader(request, Vantage(KnowledgeBase.current()))  # Queries do not see drafts or earlier revisions.
    context: dict[str, Any] = {
        "query": text or EXAMPLES[0][1],
        "infer": infer,
        "inference": _INFERENCE,
        "examples": EXAMPLES,
        "prefixes": PREFIXES,
    }
    try:
        if text:
            count_query(request.user.pk, client_address(request))
            files = _GRAPH_FILES if gives_graph(text) else _TABLE_FILES
            if extension := given.get("download"):
                if extension not in files:
                    raise Refusal(_("The answer to this query cannot be downloaded in that format."))
                return _download(user, Question(text, files[extension][1]), infer, extension)
            with ask(user, Question(text, ROWS, most_rows=_SHOWN + 1), infer) as answer:
                context |= _table(reader, answer) | {"files": files}
    except Unavailable as error:
        response = reader.render("sparql.html", context | {"waiting_for": error}, error.status)
        response["Retry-After"] = "5"
        return response
    except Refusal as error:
        response = reader.render("sparql.html", context | {"refusal": error}, error.status)
        if isinstance(error, TooManyQueries):
            response["Retry-After"] = str(error.seconds)
        return response
    return reader.render("sparql.html", context)


def _table(reader: Reader, answer: IO[bytes]) -> dict[str, Any]:
    head, *rows = map(json.loads, answer)
    if isinstance(head, bool):
        return {"verdict": _("Yes") if head else _("No")}
    shown = [[term and _shown(reader, term) for term in row] for row in rows[:_SHOWN]]
    return {"columns": head, "rows": shown, "has_more": len(rows) > _SHOWN}


def _shown(reader: Reader, term: str) -> Shown:
    if not is_literal(term) and (term.startswith("_:") or " " in term):  # A blank node or triple that the query made.
        return Shown(term)
    if term.startswith(source_iri("")):
        return Shown(source_name(term))
    if term in BY_IRI and BY_IRI[term].is_class:
        return reader.cls(term)
    if term in BY_IRI:
        return Shown(BY_IRI[term].label, code=BY_IRI[term].code)
    return reader.property(term) if term == TYPE else reader.term(term)


def _download(user: User | None, question: Question, infer: str, extension: str) -> HttpResponseBase:
    answer = ask(user, question, infer)
    if question.media_type != ROWS:
        return FileResponse(
            answer, as_attachment=True, filename=f"answer.{extension}", content_type=question.media_type
        )
    headers = {"Content-Disposition": 'attachment; filename="answer.csv"'}
    return StreamingHttpResponse(_csv(answer), content_type="text/csv; charset=utf-8", headers=headers)


def _csv(answer: IO[bytes]) -> Iterator[str]:
    yield "\ufeff"  # Without it, Excel does not read UTF-8.
    with answer:
        while lines := answer.readlines(1 << 16):
            text = StringIO()
            rows = map(json.loads, lines)
            csv.writer(text).writerows([row] if isinstance(row, bool) else map(_cell, row) for row in rows)
            yield text.getvalue()


def _cell(term: str | None) -> str:
    text = read_literal(term).text if term and is_literal(term) else term or ""
    return text if _NUMBER.fullmatch(text) else inert(text)
