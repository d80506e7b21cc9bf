import pytest
from playwright.sync_api import expect, sync_playwright

from tests.needs import chromium_path
from tests.processes import PASSWORD

expect.set_options(timeout=30_000)


@pytest.fixture
def chromium():
    """One for each test: while Playwright's event loop runs, Django refuses to use the database."""
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=quiet)
        yield browser
        browser.close()


@pytest.fixture
def visit(chromium, installation):
    """A page on which somebody has logged in. An error in a script, or a refusal by the CSP, fails the test."""
    errors = []

    def log_in(name, password=PASSWORD, **options):
        page = chromium.new_context(base_url=installation.url, **options).new_page()
        page.set_default_timeout(30_000)
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
        page.goto("/")
        page.get_by_label("Username").fill(name)
        page.get_by_label("Password").fill(password)
        page.get_by_label("Password").press("Enter")
        page.wait_for_url("/")
        return page

    yield log_in
    assert errors == []
