import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from openpyxl import Workbook, load_workbook

from provenance_app.models.finding import find
from provenance_app.vocabulary.crm import crm
from provenance_app.vocabulary.refusal import Refusal
from tests.pages import links, press, text_of
from tests.shorthand import term


def load(kb, text, name="work.csv", **options):
    (kb.folder / name).write_text(text)
    return kb.files(kb.folder / name, **options)


def named(kb, name):
    [entity] = [entity for entity in find(kb.base, name) if kb.base.names(entity) == name]
    return entity


def values(kb, name, code):
    return sorted(map(kb.base.names, kb.base.facts.objects(named(kb, name), crm(code))))


@pytest.fixture
def mapping_page(client, run_jobs):
    def send(content, name="work.csv"):
        data = content if isinstance(content, bytes) else content.encode()
        address = client.post("/import/", {"file": SimpleUploadedFile(name, data)}).url
        run_jobs()
        return client.get(next(link for link in links(client.get(address)) if "/mapping/" in link))

    return send


@pytest.fixture
def save_and_commit(client, run_jobs):
    def finish(page, **typed):
        address = press(client, page, "Save and read the sheet", **typed).request["PATH_INFO"]
        run_jobs()
        change = next(link for link in links(client.get(address)) if link.startswith("/changes/"))
        press(client, client.get(change), "Commit without review")

    return finish


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_template_imports_with_no_set_up(kb, client, kind):
    blank, path = client.get(f"/import/template/?download={kind}").getvalue(), kb.folder / f"work.{kind}"
    rows = [["Scan", "Campaign", "", "Rig; Lamp", "Ghent", "May 1934", "=1+1"], ["Campaign", "", "Lab"]]
    if kind == "csv":
        path.write_bytes(blank + "\r\n".join(map(",".join, rows)).encode())
    else:
        book = load_workbook(io.BytesIO(blank))
        for row in rows:
            book.active.append(row)
        book.save(path)
    kb.files(path)
    found = [values(kb, "Scan", code) for code in ("P14", "P16", "P7", "P4", "P3")]
    assert found == [["Lab"], ["Lamp", "Rig"], ["Ghent"], ["May 1934"], ["=1+1"]]


def test_an_edited_sheet_updates(kb):
    load(kb, "activity,carried out by,dates\nScan,Labratory,1990\nWash,Ann,1991\n")
    scan = named(kb, "Scan")
    edited = "activity,carried out by,dates\nWash,Ann,1991\nDry,Ann,\nScan,Laboratory,1992\n"
    load(kb, edited, replace=True)
    assert (named(kb, "Scan"), values(kb, "Scan", "P4"), values(kb, "Scan", "P14")) == (scan, ["1992"], ["Laboratory"])
    assert len(kb.base.facts.members(crm("E7"))) == 3 and not find(kb.base, "Labratory")
    assert not load(kb, edited, replace=True).delta


def test_all_faults_come_at_once_with_row_and_column(kb):
    with pytest.raises(Refusal) as refusal:
        load(kb, "activity,part of,dates\nA,,soon\n,,1900\nB,B,1900\nB,,1901\nC,#REF!,\nD,,,stray\n")
    assert [line.partition(":")[0].removeprefix("work.csv, ") for line in str(refusal.value).splitlines()[:-1]] == [
        "row 2, column C (dates)",
        "row 3, column A (activity)",
        "row 4, column B (part of)",
        "row 5, column C (dates)",
        "row 6, column B (part of)",
        "row 7",
    ]
    assert not kb.stated()


def test_a_serial_number_is_not_taken_for_a_year(kb):
    with pytest.raises(Refusal, match="Format the column as dates"):
        load(kb, "activity,dates\nScan,12557\n")


def test_unclear_dates_are_asked_about(kb, client, mapping_page, save_and_commit):
    text = "activity,dates\nA,1620~\nB,c. 1620\nC,1731-2\nD,03/04/1799\n"
    page = press(client, mapping_page(text), "Save and read the sheet")
    assert "2 questions need your answer" in text_of(page) and "3 April 1799 4 March 1799" in text_of(page)
    save_and_commit(page, **{"dates:1731-2": "February 1731", "dates:03/04/1799": "4 March 1799"})
    dates = [kb.base.names.when(named(kb, name)) for name in "ABCD"]
    assert dates == ["c. 1620", "c. 1620", "February 1731", "4 March 1799"]
    assert not load(kb, text).delta
    with pytest.raises(Refusal, match=r"row 5, column B \(dates\): “03/04/1799” could mean"):
        load(kb, text, "another.csv")


@pytest.mark.parametrize(("other", "meant"), [("25/12/1799", "3 April 1799"), ("12/25/1799", "4 March 1799")])
def test_a_column_settles_the_order_of_day_and_month(kb, other, meant):
    load(kb, f"activity,dates\nScan,03/04/1799\nWash,{other}\n")
    assert values(kb, "Scan", "P4") == [meant]


def test_names_are_matched_or_asked_about(kb, client, mapping_page, save_and_commit):
    kb.turtle(""":zoe a crm:E21_Person ; rdfs:label "Zoë Ng" . :town a crm:E53_Place ; rdfs:label "Zoe Ng" .
        :al1 a crm:E21_Person ; rdfs:label "Al" . :al2 a crm:E21_Person ; rdfs:label "Al" .
        :john a crm:E21_Person ; rdfs:label "John Smith" .""")
    text = "activity,carried out by\nScan,zoe ｎｇ.; Al; J. Smith\n"
    page = mapping_page(text)
    assert "2 questions" in text_of(page) and "already here: Zoë Ng" in text_of(page)
    save_and_commit(page, **{"names:actor: al": term("al2"), "rest_are_new": "on"})
    actors = kb.base.facts.objects(named(kb, "Scan"), crm("P14"))
    assert actors == {term("zoe"), term("al2"), named(kb, "J. Smith")}
    assert not load(kb, text).delta


def test_a_mapping_is_saved_and_serves_the_command_and_the_api(
    kb, client, api, curator, run_jobs, mapping_page, save_and_commit
):
    page = mapping_page("Wat,Wie\nScan,Lab\n")
    assert "does not fit" in text_of(press(client, page, "Save and read the sheet", **{"column-1": "owner"}))
    page = press(client, page, "Update the sentences", **{"column-1": "carried out by"})
    assert "Scan carried out by P14 Lab" in text_of(page)
    (kb.folder / "m.json").write_bytes(downloaded := press(client, page, "Download the mapping").content)
    with pytest.raises(Refusal, match="needs a mapping"):
        load(kb, "Wat,Wie\nWash,Ann\n", "b.csv")

    call_command("import", kb.folder / "b.csv", "--mapping", kb.folder / "m.json")
    body = {"file": SimpleUploadedFile("c.csv", b"Wat,Wie\nRub,Bo\n"), "mapping": downloaded.decode()}
    job = api(curator).post("/api/v1/imports/", body, format="multipart").json()
    run_jobs()
    assert api(curator).get(f"/api/v1/jobs/{job['id']}/").json()["state"] == "done"
    save_and_commit(page)
    load(kb, "WIE;wat\nCy;Dry\n", "next.csv")

    assert [values(kb, name, "P14") for name in ("Wash", "Scan", "Dry")] == [["Ann"], ["Lab"], ["Cy"]]
    with pytest.raises(Refusal, match=r"does not say what column C \(Waar\) is"):
        load(kb, "Wat,Wie,Waar\na,b,c\n", "wider.csv", mappings={"": json.loads(downloaded)})


def test_objects_and_their_sales(kb, mapping_page, save_and_commit):
    save_and_commit(mapping_page("Inv. no,Title,Artist,Date\n12,Still life,Ann,1620\n", "objects.csv"))
    save_and_commit(mapping_page("Object,Seller,Buyer,Year\nStill life,Ann,Bo,1650\n", "sales.csv"))
    base, thing = kb.base, named(kb, "Still life")
    for link, actor, year in (("P108", "P14", "1620"), ("P24", "P23", "1650")):
        [event] = base.facts.subjects(crm(link), thing)
        assert (base.facts.objects(event, crm(actor)), base.names.when(event)) == ({named(kb, "Ann")}, year)


def test_one_of_several_worksheets_is_chosen(kb, client, mapping_page, save_and_commit):
    book, file = Workbook(), io.BytesIO()
    for sheet, activity in ((book.active, "Scan"), (book.create_sheet("Later"), "Wash")):
        sheet.append(["activity", "place"])
        sheet.append([activity, "Ghent"])
    book.save(file)
    save_and_commit(press(client, mapping_page(file.getvalue(), "a.xlsx"), "Update the sentences", worksheet="Later"))
    assert values(kb, "Wash", "P7") == ["Ghent"] and not find(kb.base, "Scan")


def workbook(kb, hidden=(), **worksheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in worksheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows.split():
            sheet.append(row.split(","))
    book.save(kb.folder / "a.xlsx")
    return kb.folder / "a.xlsx"


def test_the_worksheet_that_was_read_is_named_and_a_narrow_one_can_be_chosen(kb, client, mapping_page, save_and_commit):
    sheets = {"List": "activity Wash", "Work": "activity,place Scan,Ghent", "Old": "a,b c,d", "Blank": ""}
    page = mapping_page(workbook(kb, ["Old"], **sheets).read_bytes(), "a.xlsx")
    report = client.get(page.request["PATH_INFO"].removesuffix("mapping/"))
    assert "the worksheet “Work” was read. Not read: “List”, “Old”." in text_of(report)

    save_and_commit(press(client, page, "Update the sentences", worksheet="List"))

    assert find(kb.base, "Wash") and not find(kb.base, "Scan")
    sheets["Renamed"] = sheets.pop("List")
    again = kb.files(workbook(kb, ["Old"], **sheets))
    assert not again.delta and again.report["worksheets"][0]["read"] == "Renamed"


def test_a_mapping_chooses_the_worksheet_for_the_command(kb, capsys):
    path = workbook(kb, First="activity,place Scan,Ghent", Later="activity,place Wash,Ghent")
    with pytest.raises(Refusal, match=r"several worksheets \(“First”, “Later”\)"):
        kb.files(path)
    (mapping := kb.folder / "m.json").write_text('{"worksheet": "later"}')
    call_command("import", path, "--mapping", mapping)
    assert "Read the worksheet “Later” of a.xlsx, and not “First”." in capsys.readouterr().out
    assert values(kb, "Wash", "P7") == ["Ghent"] and not find(kb.base, "Scan")


@pytest.mark.parametrize("wanted", ["Old", "Unfilled", "Absent"])
def test_another_worksheet_is_not_read_in_the_place_of_the_one_asked_for(kb, wanted):
    rows = "activity,place Scan,Ghent"
    path = workbook(kb, ["Old"], Work=rows, Old=rows, Unfilled="activity,place")
    with pytest.raises(Refusal, match=f"no visible worksheet “{wanted}” with rows. It has “Work”"):
        kb.files(path, mappings={"": {"worksheet": wanted}})


def test_an_assumed_encoding_is_named_and_another_can_be_chosen(kb, client, run_jobs, mapping_page, save_and_commit):
    text = "activity,carried out by\nScan,Petőfi\n"
    page = mapping_page(text.encode("cp1250"))
    report = client.get(page.request["PATH_INFO"].removesuffix("mapping/"))
    assert "windows-1252 was assumed: “Petõfi”" in text_of(report)
    assert "Petőfi – Central European (windows-1250)" in text_of(page)

    page = press(client, page, "Update the sentences", encoding="windows-1250")
    assert "Scan carried out by P14 Petőfi" in text_of(page)
    save_and_commit(page)

    assert values(kb, "Scan", "P14") == ["Petőfi"]
    for encoding in "cp1250", "utf-8":  # The choice is kept for this source, until the file is Unicode.
        (kb.folder / "work.csv").write_bytes(text.encode(encoding))
        assert not kb.files(kb.folder / "work.csv").delta
    (kb.folder / "other.csv").write_bytes("activity,carried out by\nWash,Tõnu\n".encode("cp1252"))
    kb.files(kb.folder / "other.csv")
    assert values(kb, "Wash", "P14") == ["Tõnu"]


def test_an_unclear_encoding_is_asked_about(kb, client, mapping_page, save_and_commit):
    content = "פעילות,note\nסריקה,ירושלים\n".encode("cp1255")
    page = mapping_page(content)
    assert "does not show which encoding" in text_of(page)
    save_and_commit(page, encoding="windows-1255")
    assert values(kb, "סריקה", "P3") == ["ירושלים"]
    (kb.folder / "work.csv").write_bytes(content)
    assert not kb.files(kb.folder / "work.csv").delta


def test_the_command_names_the_encoding_and_takes_another(kb, capsys):
    (sheet := kb.folder / "a.csv").write_bytes("activity,place\nScan,Győr\n".encode("cp1250"))
    (mapping := kb.folder / "m.json").write_text('{"encoding": "CP1250"}')
    call_command("import", sheet, "--dry-run")
    assert "Read a.csv as windows-1252 (assumed): “Gyõr”. If that is wrong, give --mapping" in capsys.readouterr().out
    call_command("import", sheet, "--mapping", mapping)
    assert values(kb, "Scan", "P7") == ["Győr"]


def test_only_the_uploader_maps_a_sheet(browse, colleague, mapping_page):
    assert browse(colleague).get(mapping_page("a,b\n1,2\n").request["PATH_INFO"]).status_code == 403
