"""Any list as a spreadsheet: its page with `download=csv` or `download=xlsx`."""

from collections.abc import Iterable
from itertools import chain

from django.http import HttpRequest, StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from ..formats.tables import Row, as_csv, as_xlsx
from ..models import Change
from ..reasoning.effects import Effects
from ..vocabulary.terms import Triple, is_literal
from .reader import Reader

_KINDS = {
    "csv": (as_csv, "text/csv; charset=utf-8"),
    "xlsx": (as_xlsx, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
}


def is_download(request: HttpRequest) -> bool:
    return request.GET.get("download") in _KINDS


def sheet(request: HttpRequest, name: str, header: Row, rows: Iterable[Row]) -> StreamingHttpResponse:
    kind = request.GET["download"]
    write, media_type = _KINDS[kind]
    disposition = content_disposition_header(True, f"{slugify(name)[:80] or 'list'}.{kind}") or ""
    return StreamingHttpResponse(
        write(header, rows), content_type=media_type, headers={"Content-Disposition": disposition}
    )


FACT_COLUMNS = ["subject", "property", "object", "stated", "subject IRI", "property IRI", "object IRI"]


def fact_row(reader: Reader, fact: Triple, stated: bool | None = None) -> Row:
    sentence = reader.sentence(fact, stated)
    words = sentence.subject.text, sentence.property.text, sentence.object.text
    return [*words, "stated" if sentence.stated else "inferred", *(None if is_literal(end) else end for end in fact)]


def effects_sheet(reader: Reader, name: str, effects: Effects) -> StreamingHttpResponse:
    both = reader.across(effects)
    rows = chain(
        (["removed", *fact_row(both, statement.triple, True)] for statement in sorted(effects.delta.removed)),
        (["added", *fact_row(both, statement.triple, True)] for statement in sorted(effects.delta.added)),
        (["lost", *fact_row(both, fact, effects.before.is_explicit(fact))] for fact in effects.lost),
        (["gained", *fact_row(both, fact, effects.after.is_explicit(fact))] for fact in effects.gained),
    )
    return sheet(reader.request, name, ["effect", *FACT_COLUMNS], rows)


CHANGE_COLUMNS = ["title", "reason", "author", "approver"]


def change_row(change: Change) -> Row:
    return [change.title, change.reason, str(change.author), str(change.approver or "")]
