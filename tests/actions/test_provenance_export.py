"""Provenance leaves in six styles, and comes back into a knowledge base that has never seen it."""

from collections import Counter

import pyoxigraph
import pytest
from django.core.management import call_command
from django.test import Client

from provenance_app.actions import attribute
from provenance_app.actions.export import export
from provenance_app.formats.provenance.reading import read_back
from provenance_app.formats.provenance.writing import STYLES
from provenance_app.formats.rdf.reading import read_rdf
from provenance_app.models import Change, knowledge
from provenance_app.models.notation import write_triple
from provenance_app.models.provenance import Source, statement_details
from provenance_app.reasoning.statements import every_statement
from provenance_app.vocabulary.attribution import PROV, SOURCE_DETAILS, STATEMENT_DETAILS, statement_iri
from provenance_app.vocabulary.namespaces import LABEL
from provenance_app.vocabulary.packed import packed
from provenance_app.vocabulary.refusal import Refusal
from provenance_app.vocabulary.sources import source_graph, source_iri, source_name
from provenance_app.vocabulary.terms import Statement, Triple, is_blank, literal
from tests.knowledge import op
from tests.shorthand import term, triple

READ_BACK = [name for name, style in STYLES.items() if style.is_read_back]
DCT = "http://purl.org/dc/terms/"


def add(*terms):
    return {"op": "add", "statement": write_triple(Triple(*terms))}


def stored(kb):
    return list(every_statement(kb.base.facts.statements))


def dated(kb):
    return next(s.triple for s in stored(kb) if s.object.startswith('"02019"'))


def shapes(statements):
    """What is left when the IRIs that depend on blank nodes are set aside."""
    return Counter(
        (*["_" if is_blank(t) or ":statement:" in t else t for t in s.triple], source_graph(s.source))
        for s in statements
    )


def exported(kb, style, format="", **options):
    path = kb.folder / f"out.{format or STYLES[style].formats[0]}"
    path.write_bytes(b"".join(export(kb.base, format, provenance=style, **options)))
    return path


def graph(path):
    dataset = pyoxigraph.Dataset(pyoxigraph.parse(path=path))
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


@pytest.fixture
def afresh(kb, settings):
    def empty():
        call_command("flush", interactive=False, verbosity=0)
        settings.DATA_DIR = kb.folder / "fresh"
        settings.DATA_DIR.mkdir()
        knowledge._snapshots.cache_clear()
        assert not stored(kb)

    return empty


@pytest.fixture
def curated(kb, curator, reviewer, monkeypatch):
    monkeypatch.setattr(attribute, "BATCH", 4)
    kb.turtle(
        """:scan crm:P14_carried_out_by :lab .
        :g { :scan crm:P4_has_time-span [ crm:P82_at_some_time_within "02019"^^xsd:integer ; rdfs:label "\\n\\""@en ] }
        """,
        "museum.trig",
    )
    kb.load("scan P14 lab", "campaign P9 scan", source="ledger: 1")
    kb.commit(
        add(statement_iri(dated(kb)), STATEMENT_DETAILS["citation"], literal("Daybook, p. 4")),
        add(statement_iri(dated(kb)), STATEMENT_DETAILS["certainty"], literal("probable")),
        add(source_iri("museum.trig"), SOURCE_DETAILS["title"], literal("The daybook")),
        add(dated(kb).subject, LABEL, literal("2019")),
    )
    kb.commit(op("add", "scan P14 studio"))
    Change.objects.filter(revision__number=4).update(author=curator, approver=reviewer, title="Credit the studio")
    return kb


@pytest.mark.parametrize(
    ("style", "format"),
    [*((style, "") for style in READ_BACK), ("graphs", "jsonld"), ("rdf12", "nq"), ("reification", "rdf")],
)
def test_provenance_is_read_back(curated, afresh, style, format):
    kb, before, path = curated, stored(curated), exported(curated, style, format)
    afresh()

    kb.files(path)

    after, facts = stored(kb), kb.base.facts
    names = {"museum.trig": "museum.trig", "ledger: 1": "ledger: 1", "Curators": f"Curators ({path.name})"}
    assert set(facts.statements.tally.sources) == {*names.values(), path.name}
    for old, new in names.items():
        assert shapes(s for s in after if source_name(s.source) == new) == shapes(
            s for s in before if source_name(s.source) == old
        )
    assert statement_details(facts, dated(kb)) == {"citation": "Daybook, p. 4", "certainty": "probable"}
    assert Source.of(facts, "museum.trig").title == "The daybook"
    assert len({t for s in after for t in s if is_blank(t)}) == 1

    history = {s.triple for s in after if source_name(s.source) == path.name}
    said = {(s, p): o for s, p, o in history}
    change = said[statement_iri(triple("scan P14 studio")), PROV + "wasGeneratedBy"]
    assert said[change, LABEL] == '"Credit the studio"'
    people = [said[said[f"{change}:{role}", PROV + "agent"], LABEL] for role in ("author", "approver")]
    assert people == ['"curator"', '"reviewer"']
    assert said[said[source_iri("museum.trig"), PROV + "wasGeneratedBy"], LABEL] == '"Import museum.trig"'
    assert not [t for t in history if ":asserted:" in t.subject or "rdf-syntax-ns#subject" in t.predicate]
    assert not kb.files(path).delta


@pytest.mark.parametrize("style", ["singleton", "nary", "nanopub"])
def test_the_other_styles_are_kept_as_they_are(curated, afresh, style):
    path = exported(curated, style)
    written = graph(path)
    afresh()

    curated.files(path)

    assert list(curated.base.facts.statements.tally.sources) == [path.name]
    assert graph(exported(curated, "", "nq")) == written


@pytest.mark.parametrize(
    ("style", "pattern"),
    [
        ("graphs", "GRAPH ?c { :scan crm:P14_carried_out_by ?who }"),
        ("rdf12", ":scan crm:P14_carried_out_by ?who ~ ?c ."),
        ("reification", "?c rdf:subject :scan ; rdf:predicate crm:P14_carried_out_by ; rdf:object ?who ."),
        ("singleton", ":scan ?c ?who . ?c rdf:singletonPropertyOf crm:P14_carried_out_by ."),
        ("nary", ":scan ?link ?c . ?link own:relationOf crm:P14_carried_out_by . ?c rdf:value ?who ."),
        ("nanopub", "[] np:hasAssertion ?c . GRAPH ?c { :scan crm:P14_carried_out_by ?who }"),
    ],
)
def test_another_store_can_ask_who_approved_a_statement(curated, style, pattern):
    store = pyoxigraph.Store()
    store.load(path=exported(curated, style))
    rows = store.query(
        f"""SELECT * {{ {pattern} ?c prov:wasDerivedFrom/rdfs:label ?source ; prov:wasGeneratedBy ?change .
        OPTIONAL {{ ?change prov:qualifiedAssociation [ prov:hadRole own:approver ; prov:agent/rdfs:label ?by ] }}
        }}""",
        prefixes={
            "": "https://example.org/",
            "crm": "http://www.cidoc-crm.org/cidoc-crm/",
            "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
            "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
            "np": "http://www.nanopub.org/nschema#",
            "own": "urn:provenance-curator:",
            "prov": PROV,
        },
        use_default_graph_as_union=style == "nanopub",
    )

    assert {(row["who"].value, row["source"].value, row["by"] and row["by"].value) for row in rows} == {
        (term("lab"), "museum.trig", None),
        (term("lab"), "ledger: 1", None),
        (term("studio"), "Curators", "reviewer"),
    }


@pytest.mark.parametrize("style", ["graphs", "rdf12"])
def test_one_source_takes_its_citations_along(curated, afresh, style):
    path = curated.folder / "one"
    call_command("export", provenance=style, source="museum.trig", revision=2, output=path)
    assert "Daybook" not in path.read_text()
    call_command("export", provenance=style, source="museum.trig", output=path)
    afresh()

    curated.files(path.rename(path.with_suffix(".trig")))

    counts = curated.base.facts.statements.tally.sources
    assert (counts["museum.trig"], counts["Curators (one.trig)"], len(counts)) == (4, 3, 3)
    assert statement_details(curated.base.facts, dated(curated))["citation"] == "Daybook, p. 4"


def test_inferred_facts_have_a_source_and_no_change(kb):
    kb.load("scan P14 lab")
    quads = graph(exported(kb, "graphs", inferred=True))

    (inferred,) = (
        q.subject for q in quads if q.object.value == source_iri("Inferred") and "Derived" in str(q.predicate)
    )
    assert any(q.graph_name == inferred and q.predicate.value == term("P11") for q in quads)
    assert not any(q.subject == inferred and q.predicate.value == PROV + "wasGeneratedBy" for q in quads)


@pytest.mark.parametrize("name", ["Curators", " Curators ", "Built-in vocabulary", "", "a\nb", "x" * 600])
def test_a_file_cannot_write_to_a_reserved_or_invalid_name(kb, name):
    kb.load("scan P14 lab", source="honest")
    path = exported(kb, "reification")
    path.write_text(path.read_text().replace(source_iri("honest"), source_iri(name)))

    (new,) = set(kb.files(path).report["sources"]) - {path.name}

    assert new.endswith(" (out.ttl)")
    assert new.isprintable()
    assert len(new) <= 500


def test_other_peoples_annotations_become_citations_and_export_as_they_came(kb):
    kb.turtle(
        f"""@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
        :scan crm:P14_carried_out_by :lab {{| <{PROV}wasDerivedFrom> :daybook |}} . :daybook <{DCT}title> "Daybook" .
        :scan crm:P14_carried_out_by :studio .
        [] rdf:subject :scan ; rdf:predicate crm:P14_carried_out_by ; rdf:object :studio ; <{DCT}source> "A letter" .
        << :scan crm:P14_carried_out_by :forger >> <{DCT}source> "A rumour" ."""
    )

    cited = [statement_details(kb.base.facts, triple(f"scan P14 {who}")) for who in ("lab", "studio", "forger")]
    assert [one["citation"] for one in cited] == ["Daybook (https://example.org/daybook)", "A letter", ""]
    assert not kb.holds("scan P14 forger")
    assert graph(exported(kb, "", "nq")) == graph(kb.folder / "data.ttl")


def test_any_other_file_is_handed_back_itself():
    statements = packed({Statement(term("scan"), PROV + "wasDerivedFrom", source_iri("Curators"), source_iri("a"))})

    assert read_back(statements, "a")["a"] is statements


def test_sources_can_be_kept_apart_from_those_already_there(kb):
    kb.load("scan P14 lab")
    statements = set(read_rdf(exported(kb, "graphs"), source="copy", base_iri="https://example.org/"))

    assert set(read_back(statements, "copy", apart=True)) == {"copy", "test (copy)"}


@pytest.mark.parametrize("style", READ_BACK)
def test_a_museums_files_come_back(kb, afresh, real_data, style):
    kb.files(*sorted((real_data / "centraal-museum").glob("*.ttl"))[:2])
    before, path = stored(kb), exported(kb, style)
    afresh()

    kb.files(path)

    after = [s for s in stored(kb) if source_name(s.source) != path.name]
    assert shapes(after) == shapes(before)
    assert Counter(s.source for s in after) == Counter(s.source for s in before)


def test_an_export_of_nothing_is_an_empty_file(kb):
    with pytest.raises(Refusal, match="holds no statements"):
        kb.files(exported(kb, "graphs"))


@pytest.mark.parametrize(
    ("style", "format", "cause"),
    [
        ("graphs", "ttl", "needs named graphs"),
        ("nanopub", "rdf", "needs named graphs"),
        ("rdf12", "jsonld", "needs triple terms"),
        ("quads", "nq", "not a style"),
        ("nary", "pdf", "not an export format"),
    ],
)
def test_what_cannot_be_written_is_refused_before_the_first_byte(kb, style, format, cause):
    with pytest.raises(Refusal, match=cause):
        export(kb.base, format, provenance=style)


def test_the_page_and_the_api_give_provenance_only_after_a_login(kb, api, viewer, settings):
    settings.PUBLIC_READ = True
    kb.load("scan P14 lab")
    query, browser = {"provenance": "graphs"}, Client()
    assert api().get("/api/v1/export/", query).status_code == 401
    assert browser.get("/export/file/", query).status_code == 302
    assert "Nanopublications" not in browser.get("/export/").text

    browser.force_login(viewer)

    assert "Nanopublications" in browser.get("/export/").text
    for response in (api(viewer).get("/api/v1/export/", query), browser.get("/export/file/", query)):
        assert response["Content-Type"] == "application/trig"
        assert b"Import test" in response.getvalue()
    assert browser.get("/export/file/", query | {"format": "nt"}).status_code == 400
