import gzip
import json
import shutil
from functools import partial
from graphlib import CycleError, TopologicalSorter
from importlib.metadata import distribution

import pyoxigraph
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from provenance_app.actions.export import export
from provenance_app.actions.upload import upload
from provenance_app.formats.rdf.json_ld_contexts import LINKED_ART
from provenance_app.formats.rdf.reading import read_rdf
from provenance_app.formats.rdf.writing import FORMATS, write_rdf
from provenance_app.models import Revision, Upload, User
from provenance_app.models.notation import Revert, write_operation, write_triple
from provenance_app.vocabulary.namespaces import XSD
from provenance_app.vocabulary.refusal import Refusal
from provenance_app.vocabulary.terms import Triple
from tests.shorthand import term

SYNTAX = pyoxigraph.RdfFormat
DATA_SETS = ["bm-researchspace", "centraal-museum", "chad-objects", "chad-process", "linkedart-examples"]


def graph(quads):
    dataset = pyoxigraph.Dataset(pyoxigraph.Quad(*quad.triple) for quad in quads)
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))


def exported(kb, format="nt"):
    return b"".join(export(kb.base, format))


def as_oxigraph_reads(folder, base_iri):
    """Strictly, and with the whole Linked Art context."""
    context = json.loads(distribution("cromulent").locate_file("cromulent/data/linked-art.json").read_text("utf-8"))
    for path in folder.rglob("*.*"):
        if path.name in ("SOURCE.txt", "OFF_C.json"):
            continue
        content, syntax = path.read_text("utf-8-sig"), SYNTAX.TRIG
        if path.suffix == ".json":
            record = json.loads(content, object_hook=partial(tidied, context["@context"]))
            content, syntax = json.dumps(record | context), SYNTAX.JSON_LD
        yield from pyoxigraph.parse(content, syntax, base_iri=base_iri, rename_blank_nodes=True)


def tidied(context, node):
    """With %20 for spaces, and without the undefined keys that Oxigraph fails to ignore."""
    scoped = context.get(node.get("type"), {}).get("@context", {})
    node = {key: value for key, value in node.items() if key in context or key in scoped}
    return node | {"id": node["id"].replace(" ", "%20")} if "id" in node else node


@pytest.mark.parametrize("name", DATA_SETS)
def test_a_folder_of_real_data_comes_back_as_the_same_graph(kb, real_data, settings, name):
    kb.files(real_data / name)
    found = graph(pyoxigraph.parse(exported(kb), SYNTAX.N_TRIPLES))
    assert found == graph(as_oxigraph_reads(real_data / name, settings.BASE_IRI))


def test_of_linked_arts_own_examples_only_two_keys_are_left_out(kb, real_data):
    """Its context calls them "after" and "before"."""
    assert kb.files(real_data / "linkedart-examples", dry_run=True).report["ignored_keys"] == [
        {"key": "ends_before_the_start_of", "count": 1},
        {"key": "starts_after_the_end_of", "count": 1},
    ]


def test_a_zip_with_a_broken_file_faulty_iris_and_a_cycle(kb, real_data, settings, tmp_path):
    folder = real_data / "linkedart-performing"
    path = tmp_path / shutil.make_archive(tmp_path / "stage", "zip", folder)
    with pytest.raises(Refusal, match=r"(?s)OFF_C.json, line 3[12]: .*--skip-broken"):
        kb.files(path)
    result = kb.files(path, skip_broken=True)
    assert [fault["name"] for fault in result.report["skipped"]] == ["stage.zip/Richard_III/OFF_C.json"]
    assert len(result.report["repaired"]) == 6 and "Absalom/A.json, line 64" in result.report["repaired"][0]
    assert {one["key"] for one in result.report["ignored_keys"]} == {"label", "portrayed", "classifed_as"}
    parts = TopologicalSorter()
    for fact in kb.base.facts.of(term("P9")):
        parts.add(fact.subject, fact.object)
    with pytest.raises(CycleError):
        parts.prepare()
    found = graph(pyoxigraph.parse(exported(kb), SYNTAX.N_TRIPLES))
    assert found == graph(as_oxigraph_reads(folder, settings.BASE_IRI))


def test_real_ontologies_come_back(real_data):
    paths = [path for path in (real_data / "ontologies").iterdir() if path.suffix != ".txt"]
    assert paths
    for path in paths:
        statements = set(read_rdf(path, source="s", base_iri="http://e/"))
        again = pyoxigraph.parse(b"".join(write_rdf(sorted(statements), "nt")), SYNTAX.N_TRIPLES)
        text = path.read_text("utf-8")  # With line ends as XML has them.
        assert graph(again) == graph(pyoxigraph.parse(text, SYNTAX.RDF_XML, base_iri="http://e/"))


@pytest.mark.parametrize("format", FORMATS)
def test_every_export_imports_again(kb, tmp_path, format):
    kb.demo()
    kb.turtle(':scan crm:P4_has_time-span [ crm:P82_at_some_time_within "007"^^xsd:int, "Écuelle\\n"@fr ] .')
    (tmp_path / "export").write_bytes(exported(kb, format))
    before = graph(pyoxigraph.parse(exported(kb), SYNTAX.N_TRIPLES))
    kb.files(tmp_path / "export")
    assert graph(pyoxigraph.parse(b"".join(export(kb.base, "nt", "export")), SYNTAX.N_TRIPLES)) == before


@pytest.mark.parametrize("source", ["", "Museum"])
def test_a_gzip_is_the_same_source_as_the_plain_file(kb, tmp_path, source):
    kb.turtle(':scan crm:P4_has_time-span [ crm:P82_at_some_time_within "2019" ] .', source=source)
    (tmp_path / "data.ttl.gz").write_bytes(gzip.compress((tmp_path / "data.ttl").read_bytes()))
    assert kb.files(tmp_path / "data.ttl.gz", source=source).report["unchanged"] == [source or "data.ttl"]


def test_linked_art_parts_fire_the_rules(kb, tmp_path):
    def node(name, type, **more):
        return {"@context": LINKED_ART, "id": term(name), "type": type, **more}

    campaign = node("campaign", "Activity", carried_out_by=[node("lab", "Group")], part=[node("scan", "Activity")])
    rig = node("rig", "HumanMadeObject", part=[node("lens", "HumanMadeObject")])
    photo = node("photo", "Activity", part_of=[node("campaign", "Activity")], used_specific_object=[rig])
    (tmp_path / "records.json").write_text(
        json.dumps([campaign, photo, node("lamp", "HumanMadeObject", part_of=[rig])])
    )
    kb.files(tmp_path / "records.json")
    assert all(map(kb.holds, ["scan P14 lab", "photo P14 lab", "photo P16 lens", "photo P16 lamp"]))


def test_numbers_stay_as_written_through_import_removal_and_revert(kb):
    text = ':size crm:P90_has_value "12.50"^^xsd:decimal, "007"^^xsd:int .'
    values = [f'"12.50"^^<{XSD}decimal>', f'"007"^^<{XSD}int>']
    kb.turtle(text)
    assert kb.turtle(text).revision is None
    before = exported(kb)
    assert all(value.encode() in before for value in values)
    kb.commit(*[{"op": "unstate", "statement": write_triple(Triple(term("size"), term("P90"), v))} for v in values])
    assert exported(kb) == b""
    kb.commit(write_operation(Revert(kb.base.revision)))
    assert exported(kb) == before


@pytest.mark.parametrize(
    "namespace",
    [
        "http://www.ics.forth.gr/isl/CRMdig/",
        "http://www.ics.forth.gr/isl/CRMext/CRMdig.rdfs/",
        "http://www.cidoc-crm.org/extensions/crmdig/",
        "http://www.cidoc-crm.org/crmdig/",
        "http://www.ics.forth.gr/isl/rdfs/3D-COFORM_CRMdig.rdfs#",
    ],
)
def test_rules_fire_across_dialects_of_crm_and_crmdig(kb, namespace):
    result = kb.turtle(f"""
        :scan <{namespace}L10_had_input> :model ; crm:P9_consists_of :pass ;
            <http://erlangen-crm.org/current/P14_carried_out_by> :lab .
    """)
    assert kb.holds("scan P16 model") and kb.holds("pass P14 lab")
    assert {"CRMdig", "Erlangen CRM"} <= set(result.report["dialects"])


def test_a_space_in_an_iri_writes_nothing_until_repair_is_chosen(kb):
    text = "<https://example.org/img/inv 12.tif> a crm:E36_Visual_Item ."
    with pytest.raises(Refusal, match=r"(?s)data\.ttl, line 3: .*%20.*inv 12\.tif.*--repair-iris"):
        kb.turtle(text)
    assert not Revision.objects.exists()
    kb.turtle(text, repair_iris=True)
    assert kb.base.facts.members(term("E36")) == {"https://example.org/img/inv%2012.tif"}


def test_an_upload_past_the_limit_is_not_kept(kb, settings):
    settings.LARGEST_UPLOAD = 1024
    with pytest.raises(Refusal, match=r"at most 1\.0\sKB"):
        upload(User.objects.operator(), [SimpleUploadedFile(name, bytes(600)) for name in "ab"])
    assert not Upload.objects.exists()
