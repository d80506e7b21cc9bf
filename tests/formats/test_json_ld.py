import json
import socket

import pytest

from provenance_app.formats.noticed import Noticed
from provenance_app.formats.rdf import json_records
from provenance_app.formats.rdf.json_ld_contexts import LINKED_ART
from provenance_app.vocabulary.namespaces import CRM, LABEL, SKOS
from provenance_app.vocabulary.refusal import Refusal


def record(name="scan", type="Activity", **more):
    return {"@context": LINKED_ART, "id": f"http://e/{name}", "type": type, **more}


def text(value):
    return json.dumps(value, indent=1)


@pytest.mark.parametrize(
    ("type", "key", "term"),
    [
        ("Production", "part", "P9_consists_of"),
        ("Activity", "part_of", "P9i_forms_part_of"),
        ("HumanMadeObject", "part", "P46_is_composed_of"),
        ("HumanMadeObject", "part_of", "P46i_forms_part_of"),
        ("Place", "part_of", "P89_falls_within"),
    ],
)
def test_a_part_is_what_the_type_makes_it(read, type, key, term):
    statements = read(text(record(type=type, **{key: [{"id": "http://e/other"}]})))
    assert ("http://e/scan", CRM + term, "http://e/other") in [s.triple for s in statements]


def test_a_list_a_graph_and_lines_of_records_read_alike(read):
    records = [record(f"r{n}", _label="é" * 500, timespan={"type": "TimeSpan"}) for n in range(200)]
    graph = {"@context": LINKED_ART, "@graph": [{k: v for k, v in r.items() if k != "@context"} for r in records]}
    listed = set(read(text(records)))
    assert len(listed) == 800
    assert set(read(text(graph))) == set(read(json.dumps(graph))) == listed
    assert set(read("\n".join(map(json.dumps, records)))) == listed


def test_items_share_blank_nodes_and_lines_do_not(read):
    records = [record(name, timespan={"id": "_:t"}) for name in "ab"]
    for content, spans in (text(records), 1), ("\n".join(map(json.dumps, records)), 2):
        assert len({s.object for s in read(content) if "P4_" in s.predicate}) == spans


def test_a_context_of_ones_own_can_build_on_linked_art(read):
    own = {"@context": [LINKED_ART, {"title": "_label"}], "title": "Scan"}
    assert ("http://e/scan", LABEL, '"Scan"') in [s.triple for s in read(text(record() | own))]


def test_what_is_under_an_undefined_key_is_ignored_only_where_it_is_undefined(read):
    untyped = {"id": "http://e/b", "member_of": [record("ignored", "Set")]}
    statements = read(text(record(member_of=[record("kept", "Set")], part=[untyped], _links=record("ignored"))))
    assert {s.subject for s in statements} == {"http://e/scan", "http://e/kept"}
    assert len(statements) == 4


@pytest.mark.parametrize(
    ("more", "ignored"),
    [
        ({"_lable": "x", "part": [record("a", _lable=["x", "y"])]}, {"_lable": 2}),
        ({"extra": {"inner": 1, "extra": 2}, "inner": False}, {"extra": 1, "inner": 1}),
        ({"member_of": [record("set", "Set")], "part": [{"id": "a:b", "member_of": [record()]}]}, {"member_of": 1}),
        ({"Object name": "x", "@lable": "x", "größe": 0}, {"Object name": 1, "@lable": 1, "größe": 1}),
        ({"timespan": {"type": "TimeSpan", "begin": "1900"}}, {"begin": 1}),
        ({"_links": {"self": {"href": "http://e/a"}}, "empty": [], "nothing": None}, {}),
        ({"@context": [LINKED_ART, {"internal": None}], "internal": "x"}, {}),
        ({"_label": {"@type": "@json", "@value": {"free": 1, "@form": 2}}}, {}),
    ],
)
def test_keys_that_are_left_out_are_counted(read, more, ignored):
    read(text(record() | more), noticed=(noticed := Noticed()))
    assert noticed.ignored_keys == ignored


def test_types_that_no_context_defines_are_counted(read):
    own = record("own", "Rig") | {"@context": [LINKED_ART, {"Rig": "http://base.example/Rig"}]}
    parts = [record("a", "ACTIVITY"), record("b", "ACTIVITY"), record("c", "http://base.example/Lamp"), own]
    read(text(record(part=parts)), noticed=(noticed := Noticed()))
    assert noticed.undefined_types == {"ACTIVITY": 2}


def test_a_thesaurus_needs_no_crm(read):
    assert len(read(text({"@context": {"skos": SKOS}, "@id": "http://e/oak", "skos:prefLabel": "oak"}))) == 1


CHAIN = {f"t{n}": f"t{n + 1}:x" for n in range(20_000)}
REFUSED = {
    "wrapped": (text({"data": {"hits": [record()]}}), r"line 1: .*no CRM statement.*wrapped in the key 'data'"),
    "wrapped under a context": (
        text({"@context": LINKED_ART, "_label": "Dump", "records": [{"id": "http://e/a", "type": "Activity"}]}),
        "wrapped in the key 'records'",
    ),
    "plain": ('{"title": "Bowl", "year": 1620}', "the keys 'title', 'year'.*add \"@context\""),
    "one without a context": (text([record(), {"id": "http://e/b", "type": "Activity"}]), "line 7: .*no CRM"),
    "part without a type": (text(record(part=[{"id": "a:a", "part": [record()]}])), 'line 9: .*"part" has a meaning'),
    "comment": ("\n// Exported\n" + text(record()), "line 2: neither JSON nor RDF allows //"),
    "fence": (f"```json\n{text(record())}\n```", "line 1: neither JSON nor RDF allows ```"),
    "numbers": ("[1, 2]", "'1' where a record should be"),
    "empty object": ("{}", "no keys"),
    "empty list": ("[\n]\n", "is empty"),
    "other terms": (text({"@context": {"@vocab": "http://e/"}, "name": "x"}), "only other terms.*http://e/name"),
    "comma": ('[{"@id": "a:a"},\n{"a": 1,\n}]', "line [23]: this is not valid JSON"),
    "no comma": ('[{"@id": "a:a"}\n{}]', "line 2: .*comma"),
    "cut short": (text([record()])[:-2], "line 6: .*cut short"),
    "cut in a record": (text(record())[:-2], "line 4: .*cut short"),
    "id": (text(record(part=[{"id": "http://e/a"}, {"id": 5}])), "line 10: .*@id value must be a string"),
    "language": (text(record(_label={"@value": "x", "@language": "en US"})), "line 7: 'en US' is not a language"),
    "deep": ('{"a:p":' * 200 + "1" + "}" * 200, "nested more than 128"),
    "very deep": ('{"a:p":' * 200_000 + "1" + "}" * 200_000, "nested more than 128"),
    "deep lists": ("[" * 200_000 + "]" * 200_000, "nested more than 128"),
    "chain of terms": (json.dumps({"@context": CHAIN, "t0": 1}), "more than 16 deep"),
    "long number": ('{"a:p": ' + "1" * 5000 + "}", "number too long"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_refusal_says_what_was_found(read, case):
    content, message = REFUSED[case]
    with pytest.raises(Refusal, match=rf"^dump\.json\b.*{message}"):
        read(content, "dump.json")


def test_a_remote_context_is_named_and_never_fetched(read):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/context"
        for context in address, [LINKED_ART, address], {"@import": address}, {"p": {"@context": address}}:
            with pytest.raises(Refusal, match=rf"line \d: it needs the context '{address}'.*Put that context"):
                read(text(record(part=[{"@context": context}])).replace("\n", "", 6))
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_the_size_of_one_object_is_limited_but_not_of_a_list(read, monkeypatch):
    monkeypatch.setattr(json_records, "LARGEST_RECORD", 100_000)
    records = [record(f"r{n}", _label="x" * 1000) for n in range(300)]
    assert len(read(text(records))) == 600
    with pytest.raises(Refusal, match="Save the records as a list"):
        read(text({"@graph": records}))
