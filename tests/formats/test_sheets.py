import zipfile
from datetime import datetime

import pytest
from openpyxl import Workbook

from provenance_app.formats.sheets import table, workbook
from provenance_app.formats.sheets.mapping import guess, parse_mapping
from provenance_app.formats.sheets.reading import is_sheet, main_tables, read_tables
from provenance_app.vocabulary.refusal import Refusal

PLAIN = 'activity,carried out by\nScan,"Zoë; Ng, Al"\n'


@pytest.fixture
def file(tmp_path):
    def write(content):
        path = tmp_path / "0"
        if isinstance(content, Workbook):
            content.save(path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


def book(*rows):
    made = Workbook()
    for row in rows:
        made.active.append(row)
    return made


@pytest.mark.parametrize(
    ("content", "number"),
    [
        *((PLAIN.encode(encoding), 2) for encoding in ("utf-8-sig", "utf-16", "cp1252")),
        (PLAIN.replace("\n", "\r"), 2),
        ("activity\tcarried out by\nScan\tZoë; Ng, Al", 2),
        ('sep=;\r\nactivity;carried out by\r\nScan;"Zoë; Ng, Al"\r\n', 2),
        ("Work, in 2020\n\nactivity|carried out by\n|\n Scan |Zoë; Ng, Al\n", 5),
        (f"```csv\n{PLAIN}```\n", 2),
        ("Activity log,\n,\n" + PLAIN + ",\n", 4),
    ],
)
def test_however_it_was_saved_it_reads_the_same(file, content, number):
    assert is_sheet(file(content), "a.csv")
    [read] = read_tables(file(content), "a.csv")
    assert read.headings == {0: "activity", 1: "carried out by"}
    assert read.rows == [(number, ["Scan", "Zoë; Ng, Al"])]


@pytest.mark.parametrize("text", ["# a, b\n@prefix : <a:> .", "<a:a> <a:b> <a:c>, <a:d> .", '{"a": 1, "b": 2}', "[{}]"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_rdf_and_json_are_never_sheets(file, text, encoding):
    assert not is_sheet(file(text.encode(encoding)), "a.csv")


def test_a_line_of_particulars_is_not_the_headings(file):
    [read] = read_tables(file("Exported,2020\nactivity,place,dates\nScan,Ghent,1990\n"), "a.csv")
    assert list(read.headings.values()) == ["activity", "place", "dates"]


def test_a_workbook_reads_as_its_author_saw_it(file):
    made = book(["Log"], [], ["id", "project", "date"], [7, "Altar", datetime(1934, 5, 1)], [8.0, None, "=1+1"])
    made.active["A4"].number_format, made.active["C4"].number_format = "000", "mmm-yy"
    made.active.merge_cells("B4:B5")
    made.create_sheet("Cover", 0).append(["Made in 2020"])
    made["Cover"].append(["By the lab"])
    assert is_sheet(file(made), "misnamed.ttl")
    read, cover = read_tables(file(made), "a.xlsx")
    assert main_tables([read, cover]) == [read] and read.other_worksheets == ("Cover",)
    assert read.rows == [(4, ["007", "Altar", "1934-05"]), (5, ["8", "Altar", "=1+1"])]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("activity,note\n", "no rows"),
        ('activity,note\na,b\nc,"d\ne,f\n', "row 3: a quotation mark is not closed"),
        (b"\xd0\xcf\x11\xe0....", "old Excel file"),
        (b"PK\x03\x04....", "damaged workbook"),
    ],
)
def test_what_cannot_be_read_says_why(file, content, cause):
    with pytest.raises(Refusal, match=cause):
        read_tables(file(content), "a.csv")


def test_limits(file, tmp_path, monkeypatch):
    monkeypatch.setattr(table, "MOST_ROWS", 3)
    with pytest.raises(Refusal, match="more than 3 rows"):
        read_tables(file("activity\na\nb\nc\nd\n"), "a.csv")
    monkeypatch.setattr(workbook, "MOST_UNPACKED", 2**20)
    with zipfile.ZipFile(tmp_path / "big", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 2**21)
    with pytest.raises(Refusal, match="unpacks to more than 1 MB"):
        read_tables(tmp_path / "big", "a.xlsx")


@pytest.mark.parametrize(
    ("headings", "rows", "roles"),
    [
        ("ExhibitionID,ExhTitle,BeginISODate,EndISODate", "activity", "identifier,name,begin,end"),
        ("Inv. no,Title,Artist,Date,Height", "object", "identifier,name,carried out by,dates,ignore"),
        ("Object,Seller,Buyer,Year", "acquisition", "object,from,to,dates"),
        ("Wat,Wie,Notes,Notes", "activity", "name,ignore,note,note"),
    ],
)
def test_columns_are_guessed(file, headings, rows, roles):
    [read] = read_tables(file(f"{headings}\n1,2,3,4\n"), "a.csv")
    guessed = guess(read)
    assert (guessed.rows, ",".join(guessed.columns.values()), guessed.misfits(read)) == (rows, roles, [])


@pytest.mark.parametrize(
    "text",
    [
        "{",
        "[]",
        '{"columns": []}',
        '{"columns": {"a": "b"}}',
        '{"columns": {}, "rows": []}',
        "{}",
        '{"rows": "object"}',
        '{"encoding": "hex"}',
        '{"encoding": 1250}',
    ],
)
def test_a_wrong_mapping_is_refused(text):
    with pytest.raises(Refusal, match="mapping"):
        parse_mapping(text)
