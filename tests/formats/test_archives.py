import gzip
import io
import zipfile

import pytest

from provenance_app.formats import archives
from provenance_app.formats.archives import unpacked
from provenance_app.vocabulary.refusal import Refusal

CLUTTER = ["__MACOSX/a.ttl", ".git/config", "in/.DS_Store", "SOURCE.txt", "README", "in/notes.md", "in/front.JPG"]


def zipped(members, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def contents(files):
    return {name: str(one) if isinstance(one, Refusal) else one.read_bytes() for name, one in unpacked(files)}


@pytest.fixture
def unpack(tmp_path):
    def unpack(content, name="all"):
        (tmp_path / "upload").write_bytes(content)
        return contents({name: tmp_path / "upload"})

    return unpack


def test_a_zip_and_a_folder_give_their_data_files(unpack, tmp_path):
    workbook = zipped({"[Content_Types].xml": "", "xl/workbook.xml": ""})
    members = {"a.txt": b"a", "in/b.ttl.gz": gzip.compress(b"b"), "c.zip": zipped({"d.csv": "d"}), "e.xlsx": workbook}
    members |= dict.fromkeys(CLUTTER, b"x")
    for name, data in members.items():
        (tmp_path / "all" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "all" / name).write_bytes(data)
    expected = {"all/a.txt": b"a", "all/in/b.ttl": b"b", "all/c.zip/d.csv": b"d", "all/e.xlsx": workbook}
    assert unpack(zipped(members)) == contents({"all": tmp_path / "all"}) == expected


def test_a_gzip_beside_its_plain_file_keeps_its_name(unpack):
    assert unpack(zipped({"a": "1", "a.gz": gzip.compress(b"2")})) == {"all/a": b"1", "all/a.gz": b"2"}


def test_a_members_name_is_not_a_place_on_disk(unpack, tmp_path):
    target = tmp_path / "escaped.ttl"
    assert list(unpack(zipped({str(target): "a", f"../../..{target}": "b"})).values()) == [b"b", b"a"]
    assert not target.exists()


def test_one_damaged_member_leaves_the_others(unpack):
    found = unpack(zipped({"a": "first", "b": "second"}, zipfile.ZIP_STORED).replace(b"first", b"f1rst"))
    assert "all/a is damaged" in found["all/a"]
    assert found["all/b"] == b"second"


REFUSED = {
    "is damaged or cut short": gzip.compress(b"data" * 100)[:-10],
    "cannot be unpacked": zipped({"a": "data"})[:-10],
    "holds no data files": zipped(dict.fromkeys(CLUTTER, "x")),
    "unusual method": zipped({"a": "data"}, zipfile.ZIP_BZIP2),
    "nested more than 3 deep": gzip.compress(zipped({"a": zipped({"b": gzip.compress(b"data")})})),
    "more than 300 times its size": gzip.compress(bytes(2**20)) * 2000,
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_refusal_names_the_cause(unpack, message):
    (found,) = unpack(REFUSED[message]).values()
    assert message in found


@pytest.mark.parametrize(("limit", "message"), [("MOST_FILES", "past 2 files"), ("LARGEST_UNPACKED", "GB unpacked")])
def test_a_zip_past_a_limit_is_refused_before_any_of_it_is_unpacked(unpack, monkeypatch, limit, message):
    monkeypatch.setattr(archives, limit, 2)
    (found,) = unpack(zipped(dict.fromkeys("abc", "x"))).values()
    assert message in found
