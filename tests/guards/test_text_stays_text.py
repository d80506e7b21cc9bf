"""What people write never becomes markup, a link that runs, a header, a formula or a part of a query."""

import csv
import io
import json
import re

from django.urls import resolve
from openpyxl import load_workbook

from provenance_app.actions.notify import notify
from provenance_app.models import Remark
from tests.api.test_routes import ROWS
from tests.guards.walking import THOROUGH, marked, plant, walk

PLACES = "label note schema source title author place citation user reason comment shape upload cell typed"
_ADDRESSES = ("href", "xlink:href", "src", "action", "formaction", "hx-get", "hx-post")


def faults_in(response, content, page):
    kind = response["Content-Type"]
    yield from (f"header {name}" for name, value in response.items() if re.search(r"[\r\n]|<planted", value))
    if page is not None:
        for element in page.iter("*"):
            if element.tag == "planted" or "planted" in element.attrib:
                yield f"markup in <{element.getparent().tag}>"
            if (
                element.tag in ("script", "style")
                and "planted" in (element.text or "")
                and "json" not in element.get("type", "")
            ):
                yield "text in a script"
            yield from (f"{name} runs" for name in _ADDRESSES if re.match(r"(?i)\s*javascript:", element.get(name, "")))
        if "default-src 'self'" not in response.get("Content-Security-Policy", ""):
            yield "no Content-Security-Policy"
    elif "csv" in kind:
        rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
        yield from (f"formula {cell}" for row in rows for cell in row if cell.startswith("="))
    elif "spreadsheet" in kind:
        rows = load_workbook(io.BytesIO(content)).active.iter_rows()
        yield from (f"formula {cell.value}" for row in rows for cell in row if cell.data_type == "f")


def test_in_every_page_and_download(kb, admin, browse, run_jobs):
    client, faults, shown, routes, kinds = browse(admin), [], set(), set(), set()
    client.raise_request_exception = False
    for visit, response, content, page in walk(client, plant(kb, admin, run_jobs), each=4 if THOROUGH else 1):
        faults += [f"{visit}: {fault}" for fault in set(faults_in(response, content, page))]
        if response.status_code == 500:
            faults.append(f"{visit}: {response.exc_info[1]!r}")
        run_jobs()
        routes.add(resolve(visit.path).route)
        kinds.add(response["Content-Type"].partition(";")[0])
        if page is not None:
            words = page.text_content()
            shown |= {place for place in PLACES.split() if marked(place)[:-1] in words}
            kinds |= {"drawing"} if page.xpath("//svg//*[contains(text(), 'planted')]") else set()
    assert not faults, "\n".join(faults)
    assert shown == set(PLACES.split())
    assert {"drawing", "text/csv"} <= kinds and any("spreadsheet" in kind for kind in kinds)
    assert len(routes) >= len({row[3].partition("?")[0] for row in ROWS if row[2] == "GET" and "/api/" not in row[3]})


def test_in_mail_and_in_answers_to_queries(kb, admin, api, run_jobs, settings, mailoutbox):
    plant(kb, admin, run_jobs)
    settings.SENDS_EMAIL = True
    notify(Remark.objects.get(text__contains="planted-comment"))
    message = mailoutbox[-1].message()
    assert message.get_content_type() == "text/plain" and "Planted" not in message
    assert marked("title") in mailoutbox[-1].subject and marked("comment") in mailoutbox[-1].body

    query = "SELECT ?o { GRAPH ?g { <https://example.org/vase> <http://www.w3.org/2000/01/rdf-schema#label> ?o } }"
    answer = api(admin).get("/sparql", {"query": query, "infer": "false"})
    [row] = json.loads(answer.getvalue())["results"]["bindings"]
    assert row["o"]["value"].startswith(marked("label")) and answer["X-Content-Type-Options"] == "nosniff"
    assert api(admin).get("/sparql", {"query": query, "default-graph-uri": "urn:a> } #"}).status_code == 400
