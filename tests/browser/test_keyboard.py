import re

from playwright.sync_api import expect

MOST_TABS = 80


def tab_to(page, target):
    """With the Tab key alone, to an element that then shows that it has the focus."""
    element = target.element_handle()
    for _ in range(MOST_TABS):
        page.keyboard.press("Tab")
        if element.evaluate("element => element === document.activeElement"):
            expect(target).to_have_css("outline-style", "solid")
            expect(target).to_be_in_viewport()
            return
    raise AssertionError(f"{MOST_TABS} tabs do not reach {target}")


def follow(page, target):
    tab_to(page, target)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def skip_the_header(page):
    tab_to(page, page.get_by_role("link", name="Skip to the content"))
    page.keyboard.press("Enter")
    expect(page.get_by_role("main")).to_be_focused()


def test_find_why_remove_commit_and_undo_by_keyboard_alone(installation, visit):
    installation.serve("--demo", "--no-worker")
    page = visit("admin", re.search(r"Password: (\S+)", installation.log)[1])
    why = page.get_by_role("link", name="Why? MastCam-34 Assembly carried out by NASA Laboratory")

    tab_to(page, page.get_by_role("searchbox"))
    page.keyboard.type("mastcam-34 a")
    follow(page, page.locator("#suggestions").get_by_role("link", name="MastCam-34 Assembly"))
    entity = page.url
    skip_the_header(page)
    follow(page, why)
    expect(page.locator(".proof")).to_contain_text("Whoever carried out an activity carried out its parts")

    skip_the_header(page)
    follow(page, page.get_by_role("link", name="Remove…", exact=True))
    contract = page.get_by_role("region", name="Contract")
    tab_to(page, contract.get_by_label("Reason or evidence"))
    page.keyboard.type("Another laboratory built it.")
    follow(page, contract.get_by_role("button", name="Contract"))
    expect(page.get_by_role("status")).to_contain_text("Committed as revision 2")
    expect(page).to_have_url(entity)
    expect(why).to_have_count(0)

    skip_the_header(page)
    follow(page, page.get_by_role("link", name="Undo…"))
    follow(page, page.get_by_role("button", name="Commit", exact=True))
    expect(page.get_by_role("status")).to_contain_text("Committed as revision 3")
    page.goto(entity)
    expect(why).to_be_visible()
