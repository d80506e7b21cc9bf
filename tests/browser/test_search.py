from playwright.sync_api import expect

DATA = """@prefix : <https://example.org/> . @prefix crm: <http://www.cidoc-crm.org/cidoc-crm/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:bust rdfs:label "Bust" ; crm:P45_consists_of :bronze ; crm:P53_has_former_or_current_location :florence .
:bell rdfs:label "Bell" ; crm:P45_consists_of :bronze ; crm:P53_has_former_or_current_location :italy .
:gong rdfs:label "Gong" ; crm:P45_consists_of :bronze2 ; crm:P53_has_former_or_current_location :italy .
:florence rdfs:label "Florence" ; crm:P89_falls_within :italy . :italy rdfs:label "Italy" .
:bronze rdfs:label "Bronze" . :bronze2 rdfs:label "bronze" ."""


def test_a_search_a_merge_and_a_bulk_change(installation, visit):
    (installation.folder / "things.ttl").write_text(DATA)
    installation.run("import", "things.ttl")
    installation.add_user("rita", "reviewer")
    installation.serve("--no-worker")
    page = visit("rita")

    page.goto("/duplicates/")
    page.get_by_role("link", name="Compare…").click()
    page.get_by_role("button", name="Commit", exact=True).click()
    page.goto("/entity/?iri=https://example.org/bronze2")
    expect(page).to_have_url("/entity/?iri=https://example.org/bronze")

    page.get_by_role("link", name="Search", exact=True).click()
    page.get_by_label("Value").fill("ital")
    page.locator("#offered").get_by_role("link", name="Italy 3").click()
    page.get_by_role("complementary").get_by_role("link", name="Bronze").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("from Italy × and made of Bronze")
    expect(page.get_by_text("Florence › falls within")).to_be_visible()

    for name in "Bell", "Gong":
        page.get_by_label(f"Select {name}").check()
    page.get_by_role("button", name="Change the selected…").click()
    page.get_by_role("button", name="Add a fact to all…").click()
    page.get_by_label("How is it related?").select_option(label="has note (P3)")
    page.get_by_label("Text", exact=True).fill("Rings true")
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Commit", exact=True).click()
    page.goto("/search/?q=rings")
    expect(page.get_by_role("heading", name="2 results")).to_be_visible()
