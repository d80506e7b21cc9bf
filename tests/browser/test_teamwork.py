from playwright.sync_api import expect

ACTIVITY = "/entity/?iri=https://example.org/demo/mastcam-100-assembly"
REMOVAL = "Compare the two ways to remove it"


def open_from_inbox(page):
    page.goto("/")
    page.get_by_role("link", name="Inbox 1").click()
    page.locator("section", has_text="Waiting for you").get_by_role("link").click()


def step(page, button, comment=""):
    page.get_by_label("Your comment").fill(comment)
    page.get_by_role("button", name=button).click()


def test_three_people_propose_revise_approve_and_revert(installation, visit):
    for name, role in [("proposer", "curator"), ("checker", "reviewer"), ("second-checker", "reviewer")]:
        installation.add_user(name, role)
    installation.serve("--demo", "--no-worker")
    proposer, checker, second = visit("proposer"), visit("checker"), visit("second-checker")

    proposer.get_by_role("link", name=REMOVAL).click()
    proposer.get_by_role("region", name="Disassociate").get_by_role("button", name="Send for review").click()
    open_from_inbox(checker)
    step(checker, "Request changes", "Keep the other camera.")

    open_from_inbox(proposer)
    expect(proposer.get_by_text("Keep the other camera.")).to_be_visible()
    proposer.get_by_role("button", name="Drop").click()
    proposer.get_by_role("button", name="Add more to it").click()
    proposer.get_by_role("link", name=REMOVAL).click()
    proposer.get_by_role("region", name="Contract").get_by_role("button", name="Add to the draft").click()
    proposer.locator("form.notice").get_by_role("link").click()
    step(proposer, "Send for review", "Contracted instead.")

    open_from_inbox(checker)
    step(checker, "Approve and commit")
    expect(checker.get_by_text("by proposer, approved by checker")).to_be_visible()
    proposer.goto(ACTIVITY)
    expect(proposer.get_by_text("Kept when")).to_be_visible()

    checker.get_by_role("link", name="Undo…").click()
    checker.get_by_role("button", name="Send for review").click()
    expect(checker.get_by_role("button", name="Approve and commit")).to_have_count(0)
    open_from_inbox(second)
    step(second, "Approve and commit")
    expect(second.get_by_role("status")).to_contain_text("revision 3")
    proposer.goto(ACTIVITY)
    expect(proposer.locator('a.edge.inferred[aria-label^="MastCam-34 Assembly carried out by"]')).to_have_count(1)
