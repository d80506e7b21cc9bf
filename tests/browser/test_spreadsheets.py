from playwright.sync_api import expect

SHEETS = [
    ("NPGObjProvenance3.csv", "ObjectID 29 has note P3 The artist; purchased 1984 by NPG", "Human-Made Object E22 944"),
    ("NPGExhibitions3.xlsx", "has time-span P4 22 January – 6 June 1993", "Activity E7 458"),
]


def test_a_gallerys_sheets_import_through_the_mapping_page(installation, visit, real_data, tmp_path):
    installation.add_user("rita", "reviewer")
    installation.serve()
    page = visit("rita")
    for name, sentence, counted in SHEETS:
        page.goto("/import/")
        page.get_by_label("Drop files here").set_input_files(real_data / "csv-npg" / name)
        page.get_by_role("button", name="Read the files").click()
        page.get_by_role("link", name=f"Map {name}").click()
        expect(page.get_by_role("main")).to_contain_text(sentence)
        page.screenshot(path=tmp_path / f"{name}.png", full_page=True)
        page.get_by_role("button", name="Save and read the sheet").click()
        expect(page.get_by_role("main")).to_contain_text(counted)
        page.get_by_role("link", name="See the difference").click()
        page.get_by_role("button", name="Commit without review").click()
        expect(page.locator(".state.committed").first).to_be_visible()
        assert "already imported" in installation.run("import", real_data / "csv-npg" / name).stdout
    exported = installation.run("export").stdout
    assert "purchased 1984 by NPG" in exported and "Portrait of the Nation" in exported
