"""The template to fill in, and the page on which any other sheet's columns are explained."""

import json
from dataclasses import replace
from itertools import islice
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import content_disposition_header

from ...actions.map_sheet import UploadedSheet, map_sheet, open_sheet
from ...actions.read_sheet import converted, table_for
from ...formats.code_pages import CODE_PAGES
from ...formats.sheets.columns import IGNORE, KINDS, ROLES, TEMPLATE
from ...formats.sheets.conversion import Conversion, Question, Said
from ...formats.sheets.mapping import NEW, Mapping, guess, parse_mapping, read_mapping
from ...formats.sheets.table import Table
from ...models import Role, Upload
from ...vocabulary.namespaces import TYPE
from ..access import needs, user_of
from ..downloads import is_download, sheet
from ..reader import Reader

_MOST_ASKED = 200
"""At a time, since a form can have only so many fields."""
_MOST_FAULTS = 1000
_ORDERS = {"day": True, "month": False}


@needs(Role.VIEWER)
def template(request: HttpRequest) -> HttpResponseBase:
    if not is_download(request):
        return redirect(f"{request.path}?download=csv")
    return sheet(request, "activities", TEMPLATE, [])


@needs(Role.CURATOR)
def mapping(request: HttpRequest, id: int) -> HttpResponse:
    made, reader, form = get_object_or_404(Upload, pk=id), Reader.writing(request), request.POST
    kept = parse_mapping(form["kept"]) if "kept" in form else None
    encoding = form.get("encoding", kept.encoding if kept else None)
    opened = open_sheet(user_of(request), made, request.GET.get("file", ""), encoding)
    if not opened:
        return redirect(made)
    table, chosen = _chosen(opened, kept or opened.mapping, form)
    misfits = chosen.misfits(table)
    result = Conversion() if misfits else converted(reader.base, table, chosen, opened.source)
    if "rest_are_new" in form:
        rest = [question for question in result.unanswered if question.about == "names"]
        chosen = replace(chosen, names=chosen.names | {question.key: NEW for question in rest})
        for question in rest:
            question.answer = NEW
    if "download" in form:
        headers = {"Content-Disposition": content_disposition_header(True, "mapping.json") or ""}
        return JsonResponse(chosen.as_json(), json_dumps_params={"indent": 2}, headers=headers)
    is_same_table = form.get("shown_worksheet", "") == table.worksheet
    if "save" in form and is_same_table and not (misfits or result.unanswered or opened.is_encoding_unclear):
        # Faults in cells do not stop the saving: the mended sheet will need this mapping.
        map_sheet(user_of(request), made, opened, table, chosen)
        return redirect(made)
    questions = sorted(result.questions.values(), key=lambda question: bool(question.answer))[:_MOST_ASKED]
    context = {
        "upload": made,
        "sheet": opened,
        "table": table,
        "mapping": chosen,
        "kept": json.dumps(chosen.as_json()),
        "encodings": [(one, CODE_PAGES[one.name].label) for one in opened.encodings],
        "kinds": KINDS,
        "roles": ROLES,
        "columns": _columns(table, chosen),
        "misfits": misfits,
        "faults": result.faults[:_MOST_FAULTS],
        "fault_count": len(result.faults),
        "unanswered": len(result.unanswered),
        "asks": {question.about for question in questions},
        "questions": [_question(reader, question) for question in questions],
        "rows": {number: [_sentence(reader, one) for one in said] for number, said in result.first_rows.items()},
    }
    return reader.render("imports/mapping.html", context)


def _chosen(opened: UploadedSheet, kept: Mapping, form: QueryDict) -> tuple[Table, Mapping]:
    table = table_for(opened.tables, form.get("worksheet", kept.worksheet)) or opened.tables[0]
    if len(opened.tables) > 1 and table.worksheet != kept.worksheet:
        return table, guess(table)
    roles, data = kept.roles(table), kept.as_json() | {"encoding": opened.mapping.encoding}
    if kept.encoding != opened.mapping.encoding:  # The headings may read differently now.
        roles = guess(table).roles(table) | roles
    data["columns"] = {name: form.get(f"column-{at}", roles.get(at, IGNORE)) for at, name in table.headings.items()}
    data |= {"rows": form.get("rows", kept.rows), "worksheet": table.worksheet}
    if "order" in form:
        data["day_first"] = _ORDERS.get(form.get("order", ""))
    for field, answer in form.items():
        about, _, key = field.partition(":")
        if about in ("dates", "names"):
            data[about][key] = answer
    return table, read_mapping(data)


def _columns(table: Table, chosen: Mapping) -> list[dict[str, Any]]:
    return [
        {
            "position": at,
            "heading": heading,
            "role": chosen.columns[heading],
            "examples": list(islice(filter(None, (row.cell(at) for row in table.rows)), 2)),
        }
        for at, heading in table.headings.items()
    ]


def _question(reader: Reader, question: Question) -> dict[str, Any]:
    options = [
        {"value": value, "entity": reader.term(value), "kind": reader.base.names.kind(value)}
        if question.about == "names" and value != NEW
        else {"value": value}
        for value in question.options
    ]
    return {**vars(question), "options": options}


def _sentence(reader: Reader, said: Said) -> dict[str, Any]:
    return {
        "subject": said.subject,
        "property": reader.property(said.prop),
        "value": reader.cls(said.value).text if said.prop == TYPE else said.value,
        "existing": said.existing and reader.term(said.existing),
    }
