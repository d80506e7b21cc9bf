import re

from playwright.sync_api import expect


def edge(page, kind, activity):
    return page.locator(f'a.edge.{kind}[aria-label^="{activity} carried out by NASA Laboratory"]')


def test_the_papers_example(installation, visit):
    installation.serve("--demo", "--no-worker")
    page = visit("admin", re.search(r"Password: (\S+)", installation.log)[1])

    page.get_by_role("searchbox").press_sequentially("mastcam-34 a")
    page.locator("#suggestions").get_by_role("link", name="MastCam-34 Assembly").click()
    dotted = edge(page, "inferred", "MastCam-34 Assembly")
    expect(dotted.locator(".stroke")).not_to_have_css("stroke-dasharray", "none")
    dotted.press("Enter")
    expect(page.locator(".proof")).to_contain_text("Whoever carried out an activity carried out its parts")
    expect(page.locator(".proof")).to_contain_text("stated in Demo")

    page.get_by_role("link", name="Remove…", exact=True).click()
    disassociate, contract = (page.get_by_role("region", name=name) for name in ("Disassociate", "Contract"))
    expect(disassociate.locator(".counts dd")).to_have_text(["1", "0", "12", "0"])
    expect(contract.locator(".counts dd")).to_have_text(["1", "1", "9", "0"])
    assert disassociate.bounding_box()["y"] == contract.bounding_box()["y"]
    contract.get_by_role("button", name="Contract").click()

    expect(page.get_by_role("status")).to_contain_text("Committed")
    page.locator("a.node", has_text="MastCam-100").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("MastCam-100 Assembly")
    expect(edge(page, "stated", "MastCam-100 Assembly").locator(".stroke")).to_have_css("stroke-dasharray", "none")
    expect(edge(page, "inferred", "MastCam-34 Assembly")).to_have_count(0)

    page.get_by_role("link", name="Add a fact…").click()
    page.get_by_label("How is it related?").select_option(label="used specific object (P16)")
    expect(page.locator("#choices legend")).to_have_text("Thing")
    page.get_by_label("Find it by name").press_sequentially("buffer")
    expect(page.get_by_label("Create “buffer”")).to_be_visible()
    page.get_by_role("radio", name=re.compile("^Buffer")).check()
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Commit").click()
    expect(page.get_by_role("row", name=re.compile("Mars Images.*inferred"))).to_be_visible()
