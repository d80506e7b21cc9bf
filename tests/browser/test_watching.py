from playwright.sync_api import expect


def test_a_job_waits_for_a_worker_and_is_watched_to_its_end(installation, visit):
    installation.add_user("keeper", "admin")
    installation.serve("--demo", "--no-worker")
    page = visit("keeper")
    page.goto("/closure/")
    page.get_by_role("button", name="Store all").click()
    expect(page.get_by_text("No worker is running")).to_be_visible()
    expect(page.get_by_role("progressbar")).to_have_attribute("value", "0.000")

    worker = installation.start("worker")
    try:
        expect(page.get_by_role("heading", name="Result")).to_be_visible(timeout=90_000)
        expect(page.get_by_role("progressbar")).to_have_attribute("value", "1.000")
        page.get_by_role("link", name="See the closures").click()
        expect(page.get_by_text("Stored, at revision 1")).to_be_visible()
        page.goto("/jobs/")
        expect(page.get_by_text("1 worker is running")).to_be_visible()
    finally:
        worker.terminate()
        worker.wait(60)
    page.reload()
    expect(page.get_by_text("No worker is running")).to_be_visible()
