import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from provenance_app.actions.problems import problems_of
from provenance_app.reasoning.effects import effects_of
from provenance_app.reasoning.operations import Reduce
from provenance_app.vocabulary.spelling import canonical
from tests.knowledge import op
from tests.pages import entity_page, links, press, text_of
from tests.reasoning.graphs import SEEDS, random_world
from tests.shorthand import short, term

SHAPES = """@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix crm: <http://erlangen-crm.org/current/> .
[] a sh:NodeShape ; sh:targetClass crm:E7_Activity ; sh:property [ sh:path crm:P14_carried_out_by ; %s ] ."""


@pytest.fixture
def problems(api, viewer, run_jobs):
    def found(*ignored):
        api(viewer).get("/api/v1/problems/")
        run_jobs()
        answer = api(viewer).get("/api/v1/problems/?limit=10000").json()
        assert answer["up_to_date"]
        return sorted(f"{p['code']} {short([p['entity']])}" for p in answer["results"] if p["code"] not in ignored)

    return found


def dated(event, begin, end):
    return (
        f':{event} crm:P4_has_time-span [ crm:P82a_begin_of_the_begin "{begin}" ; crm:P82b_end_of_the_end "{end}" ] .'
    )


CASES = {
    "wrong-class camera": ["camera a E22", "operator a E21", "scan P14 camera", "scan P14 operator"],
    "kind-clash Scan": ["Scan a rdfs:Class", "Scan a E55"],
    "undeclared by": ["x by y"],
    "second-domain by": ["by rdfs:domain E21", "by rdfs:domain E22"],
    "second-range by": ["by rdfs:range E21", "by rdfs:range E22"],
    "schema-cycle A": ["A rdfs:subClassOf A"],
    "subproperty-domain by": ["by rdfs:subPropertyOf P14", "by rdfs:domain E22"],
    "subproperty-range by": ["by rdfs:subPropertyOf P14i", "by rdfs:range E21"],
    "literal-range scan": ['scan P14 "the lab"'],
    "part-cycle altar": ["altar P46 wing", "wing P46 altar"],
    "unknown-term crm:P14_caried_out_by": ["scan crm:P14_caried_out_by lab"],
    "redundant scan": ["campaign P9 scan", "campaign P14 lab", "scan P14 lab"],
    "no-actor scan": ["scan a E7"],
    "collection-use scan": ["scan P14 lab", "scan P16 coins", "coins a E78", "coins P46 penny"],
}


@pytest.mark.parametrize("expected", CASES)
def test_each_check_finds_its_problem_alone_and_leads_to_a_fix(kb, problems, browse, admin, expected):
    kb.load(*CASES[expected])
    code, entity = expected.split()
    assert [found for found in problems() if not found.startswith("redundant E")] == [expected]
    assert code in [problem.code for problem in problems_of(kb.base, term(entity))]
    client = browse(admin)
    fixes = [href for href in links(client.get(f"/problems/?code={code}")) if "?" in href and "download" not in href]
    assert len(fixes) == 2 and [client.get(href).status_code for href in fixes] == [200, 200]


def test_impossible_dates(kb, problems):
    spans = [("back", 1902, 1890), ("whole", "1900-05", "1900-06"), ("late", 1901, 1901), ("vague", 1900, 1900)]
    kb.turtle(
        "".join(dated(*span) for span in spans) + ":whole crm:P9_consists_of :vague, [ crm:P9_consists_of :late ] ."
    )
    assert problems() == ["dates back", "dates late"]


def test_the_list_waits_for_its_first_check_and_follows_commits(kb, api, viewer, problems):
    kb.load("campaign P9 scan", "scan a E7", "campaign P16 rig", "rig P46 lens")
    first = api(viewer).get("/api/v1/problems/")
    assert first.status_code == 503 and first["Retry-After"]
    assert problems() == ["no-actor campaign", "no-actor scan"]
    kb.commit(op("add", "campaign P14 lab"))
    assert problems("redundant") == []
    assert api(viewer).get("/api/v1/problems/").json()["completeness"] == {
        "activities": {"all": 2, "stated": 1, "inferred": 2},
        "parts": {"all": 1, "stated": 0, "inferred": 1},
    }


def test_a_misspelt_term_is_corrected_everywhere(kb, client, problems):
    kb.load("scan crm:P14_caried_out_by lab", "print crm:P14_caried_out_by lab")
    problems()
    press(client, client.get(next(href for href in links(client.get("/problems/")) if "respell" in href)), "Commit")
    assert kb.stated() == ["print P14 lab", "scan P14 lab"]


def test_deleting_a_subproperty_offers_to_move_its_statements(kb, browse, admin):
    kb.load("scannedBy rdfs:subPropertyOf P14", "scan scannedBy lab", "scan P9 calibration")
    client = browse(admin)
    page = client.get(entity_page("scannedBy", "/entity/delete/"))
    for words in ("scan carried out by P14 lab", "calibration carried out by P14 lab", "to “carried out by” (P14)"):
        assert words in text_of(page)
    press(client, page, "Contract")
    assert kb.stated() == ["scan P14 lab", "scan P9 calibration"]


def test_an_admin_extends_the_schema_in_the_pages(kb, browse, admin):
    kb.load("Scan rdfs:subClassOf E7", "scan a Scan")
    client, form = browse(admin), {"name": "scanned by", "parent": term("P14"), "domain": term("Scan")}
    page = press(client, client.post("/schema/edit/?kind=property", form), "Commit")
    assert "Under carried out by" in text_of(page) and "Domain Scan" in text_of(page)
    assert "scanned by local Scan" in text_of(client.get("/schema/?kind=property"))
    assert "Activity E7 Scan local 1" in text_of(client.get("/schema/"))
    deleting = client.get(entity_page("Scan", "/entity/delete/"))
    assert "So that property is deleted" in text_of(deleting)
    assert "Domain Activity" not in text_of(page) and press(client, deleting, "Contract").status_code == 200
    assert "scan a E7" in kb.stated() and any(text.endswith("rdfs:domain E7") for text in kb.stated())


@pytest.mark.parametrize("seed", SEEDS)
def test_reducing_keeps_every_fact_and_leaves_nothing_that_follows_from_the_rest(seed, monkeypatch):
    world = random_world(seed, monkeypatch)
    left = world.closure.statements - effects_of(world.facts, [Reduce()]).delta.removed
    assert world.closure.of(left).facts == world.closure.facts
    for triple in {statement.triple for statement in left}:
        if world.facts.holds(canonical(triple)) and canonical(triple) not in world.closure.of(()).facts:
            assert canonical(triple) not in world.closure.of(s for s in left if s.triple != triple).facts


def test_shapes_give_problems_and_warnings(kb, api, admin, problems):
    def upload(constraint):
        file = SimpleUploadedFile("shapes.ttl", (SHAPES % constraint).encode())
        return api(admin).post("/api/v1/shapes/", {"file": file}, format="multipart")

    kb.load("campaign P9 scan", "lab P14i campaign", "scan a E7", "sale a E8")
    assert "SPARQL" in upload('sh:sparql [ sh:select "SELECT $this {}" ]').json()["detail"]
    assert upload('sh:minCount "many"').status_code == 400
    made = upload("sh:minCount 1").json()
    assert problems("no-actor", "redundant") == ["shape sale"]
    preview = api(admin).post("/api/v1/previews/", {"operations": [op("disassociate", "scan P14 lab")]}).json()
    assert [w["message"] for w in preview["warnings"]] == [
        "“scan” does not fit a shape: “carried out by”: it needs at least 1."
    ]
    api(admin).delete(f"/api/v1/shapes/{made['id']}/")
    assert problems("no-actor", "redundant") == []


def test_every_crm_version_imports_without_changing_a_fact_or_flooding_the_list(kb, real_data, problems):
    kb.demo()
    before, facts = problems(), set(kb.base.facts)
    kb.files(*(path for path in (real_data / "ontologies").iterdir() if path.suffix != ".txt"))
    after, entities = set(kb.base.facts), {fact.subject for fact in facts if "/demo/" in fact.subject}
    assert facts <= after and not {fact for fact in after - facts if fact.subject in entities}
    assert len(problems()) <= len(before) + 10
