import io

import openpyxl

from provenance_app.models import Activity
from tests.pages import entity_page, links, press, text_of
from tests.shorthand import term


def test_dates_are_shown_and_sorted_as_historians_would(kb, client):
    kb.turtle("""
        :a a crm:E7_Activity ; rdfs:label "A" ; crm:P4_has_time-span [ crm:P82_at_some_time_within "-0299-01-01T00:00:00"^^xsd:dateTime ] .
        :b a crm:E7_Activity ; rdfs:label "B" ; crm:P4_has_time-span [ crm:P82_at_some_time_within "-15000"^^xsd:gYear ] .
        :c a crm:E7_Activity ; rdfs:label "C" ; crm:P4_has_time-span [ crm:P82_at_some_time_within "0000"^^xsd:gYear ] .
    """)  # noqa: E501

    page = text_of(client.get("/browse/", {"class": term("E7"), "sort": "date"}))

    assert "B Activity · 15001 BCE A Activity · 300 BCE C Activity · 1 BCE" in page


def test_a_date_is_added_and_replaced_in_words(kb, client):
    kb.load("scan a E7")
    address, fields = entity_page("scan", "/fact/add/"), {"preview": "", "property": term("P4")}
    assert "could mean February 1731 or 1731–1732" in text_of(client.post(address, {**fields, "when": "1731-2"}))

    page = press(client, client.post(address, {**fields, "when": "1620~"}), "Commit")
    assert Activity.objects.get(term("scan")).when == "c. 1620"

    address = next(link for link in links(page) if link.startswith("/fact/replace/") and "P4_" in link)
    press(client, client.post(address, {**fields, "when": "May 1621"}), "Commit")
    assert Activity.objects.get(term("scan")).when == "May 1621"
    assert not [statement for statement in kb.stated() if "1620" in statement]


def test_a_list_downloads_with_formulas_left_as_text(kb, client):
    kb.load("scan a E7", 'scan rdfs:label "=1+1\\u0001"')

    def download(address, kind):
        return client.get(f"{address}&download={kind}").getvalue()

    members = f"/browse/?class={term('E7')}"
    assert "\r\n'=1+1" in download(members, "csv").decode()
    cell = openpyxl.load_workbook(io.BytesIO(download(members, "xlsx"))).active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1\ufffd", "s")
    for address in (entity_page("scan"), "/history/?", "/changes/?", "/history/difference/?from=0&to=1"):
        assert len(download(address, "csv").splitlines()) > 1
