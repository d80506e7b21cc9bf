"""Follows the tutorial in a browser, on an installation of its own, and takes its pictures.

Run `.venv/bin/python -m docs.pictures` in the checkout. It fails where a step no longer works.
"""

import re
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, Page, expect, sync_playwright

from tests.needs import chromium_path
from tests.processes import PASSWORD, Installation

DOCS = Path(__file__).parent
WIDTH, SCALE = 1280, 0.75


def take(page: Page, name: str, height: int) -> None:
    """The page's content, from its top down to at most that height."""
    page.mouse.move(0, 0)
    box = page.get_by_role("main").bounding_box()
    assert box
    top = box["y"] + page.evaluate("scrollY")
    clip = {"x": 0, "y": top, "width": WIDTH, "height": min(height, box["height"])}
    page.screenshot(path=DOCS / "images" / f"{name}.png", full_page=True, clip=clip)


def log_in(browser: Browser, url: str, name: str, password: str) -> Page:
    page = browser.new_page(base_url=url, viewport={"width": WIDTH, "height": 600}, device_scale_factor=SCALE)
    page.goto("/")
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(password)
    page.get_by_label("Password").press("Enter")
    page.wait_for_url("/")
    return page


def follow(page: Page, link: str) -> None:
    page.get_by_role("link", name=link, exact=True).first.click()
    page.wait_for_load_state()


def press(page: Page, button: str) -> None:
    page.get_by_role("button", name=button, exact=True).click()
    page.wait_for_load_state()


def find(page: Page, name: str) -> None:
    page.get_by_role("banner").get_by_role("searchbox").press_sequentially(name)
    page.locator("#suggestions").get_by_role("link", name=re.compile(f"^{name}")).first.click()
    expect(page.get_by_role("heading", level=1)).to_have_text(name)


def add_reviewer(page: Page) -> None:
    page.get_by_text("More", exact=True).click()
    follow(page, "Users")
    page.get_by_label("Username").fill("rita")
    page.get_by_label("Role").select_option("reviewer")
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Add")


def propose_removal(page: Page) -> None:
    find(page, "MastCam-34 Assembly")
    page.locator('a.edge.inferred[aria-label^="MastCam-34 Assembly carried out by"]').press("Enter")
    expect(page.locator(".proof")).to_be_visible()
    take(page, "why", 620)
    follow(page, "Remove…")
    take(page, "remove", 894)
    contract = page.get_by_role("region", name="Contract")
    contract.get_by_label("Reason or evidence").fill("The logbook names another laboratory.")
    contract.get_by_role("button", name="Send for review").click()
    page.wait_for_url("/changes/*/")


def approve_and_undo(page: Page) -> None:
    follow(page, "Inbox 1")
    page.locator("section", has_text="Waiting for you").get_by_role("link").click()
    expect(page.get_by_role("button", name="Approve and commit")).to_be_visible()
    take(page, "review", 560)
    press(page, "Approve and commit")
    expect(page.get_by_text("by admin, approved by rita")).to_be_visible()
    follow(page, "Undo…")
    press(page, "Commit")
    expect(page.get_by_role("status")).to_contain_text("revision 3")
    follow(page, "History")
    expect(page.get_by_role("row")).to_have_count(1 + 3)


def search_and_read_a_story(page: Page) -> None:
    follow(page, "Search")
    page.get_by_label("Value").fill("valley")
    page.locator("#offered").get_by_role("link", name="Demo Valley").click()
    page.get_by_role("complementary").get_by_role("link", name="Bronze").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Bronze")
    take(page, "search", 530)
    follow(page, "Statue of a Charioteer")
    follow(page, "All 2 events, on a page of their own")
    take(page, "story", 560)


def import_a_sheet(page: Page) -> None:
    follow(page, "Import")
    page.get_by_label("Drop files here").set_input_files(DOCS / "restoration.csv")
    press(page, "Read the files")
    expect(page.get_by_text("Statements read")).to_be_visible(timeout=60_000)
    take(page, "import", 560)
    follow(page, "See the difference, and what would be inferred")
    press(page, "Commit without review")
    find(page, "Salt Removal")
    expect(page.get_by_role("row", name=re.compile("Demo Conservation Team.*inferred"))).to_be_visible()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        installation = Installation(Path(folder))
        try:
            url = installation.serve("--demo")
            quiet = ["--disable-background-networking", "--disable-component-update"]
            # Grey antialiasing has fewer colours, which keeps the files small.
            browser = playwright.chromium.launch(executable_path=chromium_path(), args=[*quiet, "--disable-lcd-text"])
            admin = log_in(browser, url, "admin", re.findall(r"Password: (\S+)", installation.log)[0])
            add_reviewer(admin)
            propose_removal(admin)
            approve_and_undo(log_in(browser, url, "rita", PASSWORD))
            search_and_read_a_story(admin)
            import_a_sheet(admin)
        finally:
            installation.stop()


if __name__ == "__main__":
    main()
