"""Input that once crashed a parser or a page."""

import zipfile

import pytest

from provenance_app.actions.propose import propose
from provenance_app.formats.rdf.reading import read_rdf
from provenance_app.formats.sheets.mapping import parse_mapping
from provenance_app.formats.sheets.reading import is_sheet
from provenance_app.vocabulary.refusal import Refusal
from tests.knowledge import op
from tests.pages import fact_page


@pytest.mark.parametrize("encoding", ["utf-7", "idna", "punycode", "unicode_escape", "raw_unicode_escape"])
def test_a_declared_encoding_that_is_not_for_files(tmp_path, encoding):
    (path := tmp_path / "a.rdf").write_text(rf'<?xml version="1.0" encoding="{encoding}"?><a>\ud800 +2AA- .xn--a.</a>')
    with pytest.raises(Refusal, match="Save the file as UTF-8"):
        list(read_rdf(path, source="a", base_iri="urn:a"))


def test_half_a_surrogate_pair_in_a_mapping():
    with pytest.raises(Refusal, match="not JSON"):
        parse_mapping(r'{"columns": {"\ud800": "name"}}')


def test_a_zip_of_an_unknown_version_is_no_workbook(tmp_path):
    member = zipfile.ZipInfo("xl/workbook.xml")
    member.extract_version = 64
    with zipfile.ZipFile(path := tmp_path / "file", "w") as archive:
        archive.writestr(member, "")
    assert not is_sheet(path, "file")


@pytest.mark.parametrize(
    "operations",
    ["[" * 3000, "9" * 5000, r'[{"op": "withdraw", "source": "\ud800"}]', r'[{"op": "drop_rule", "rule": "\ud800"}]'],
    ids=["deep", "long", "source", "rule"],
)
def test_odd_json_in_a_form(client, operations):
    form = {"title": "Odd", "fingerprint": "0", "form_key": "0" * 32, "then": "commit", "operations": operations}
    assert client.post("/accept/", form).status_code == 400


@pytest.mark.parametrize("field", ["title", "reason"])
def test_nul_in_an_edited_change(kb, client, reviewer, field):
    draft, _ = propose(reviewer, kb.base, "Mine", "", [op("add", "campaign P9 scan")])
    form = {"version": draft.version, "title": "Mine", field: "a\0b"}
    assert client.post(f"/changes/{draft.pk}/edit/", form).status_code == 400


@pytest.mark.parametrize("damaged", [r'"\ud800"', r'"\x"'])
def test_a_damaged_literal_for_a_property(kb, client, damaged):
    kb.load("campaign P9 scan")
    assert client.post(fact_page("campaign P9 scan", "/fact/replace/"), {"property": damaged}).status_code == 400
