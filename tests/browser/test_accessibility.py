"""axe finds nothing on any page, and none is wider than the window. A new route fails here until the tour visits it.

To be quick, the pages take turns at the four looks: desktop or phone, light or dark. With PROVENANCE_TEST_SHOTS set to
a folder, each page is checked in all four, and the screenshots are left there.
"""

import os
import re
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from axe_playwright_python.sync_playwright import Axe
from django.urls import resolve
from playwright.sync_api import expect

from provenance_app.vocabulary.crm import crm
from provenance_app.web.urls import urlpatterns

SHOTS = os.environ.get("PROVENANCE_TEST_SHOTS")
LOOKS = [(1300, "light"), (390, "dark"), (1300, "dark"), (390, "light")]
OF_THE_LOOK = ["color-contrast", "link-in-text-block", "scrollable-region-focusable", "target-size"]
"""The rules whose answer depends on width or colour. The others are run once a page."""
NOT_PAGES = {"accept", "act", "revise", "gather", "control_job", "change_closure", "upload_again", "shapes", "logout"}
NOT_PAGES |= {"revision", "download", "sheet_template"}

DEMO = "https://example.org/demo/"
WHOLE, PART, LABORATORY = DEMO + "cameras-assembly", DEMO + "mastcam-34-assembly", DEMO + "nasa-laboratory"
DELETED = DEMO + "mars-exploration"
STATED, INFERRED = (urlencode({"s": subject, "p": crm("P14"), "o": LABORATORY}) for subject in (WHOLE, PART))
ADDRESSES = f"""
/ /browse/ /browse/?class={crm("E7")} /find/?q=mastcam /duplicates/
/entity/?iri={PART} /entity/?iri=urn:nothing /entity/parts/?iri={WHOLE} /entity/story/?iri={LABORATORY} /entity/new/
/entity/merge/?iri={PART}&q=assembly /entity/merge/?iri={PART}&into={DEMO}mastcam-100-assembly
/entity/?iri={DELETED}
/fact/?{INFERRED} /fact/add/?iri={PART}&property={crm("P14")} /fact/replace/?{STATED} /fact/unstate/?{STATED}
/fact/cite/?{STATED}
/schema/ /schema/term/?iri={crm("P14")} /schema/edit/ /schema/declare/?iri=urn:new /rules/ /rules/new/
/rules/switch/?rule=R2 /problems/reduce/ /problems/respell/?iri={LABORATORY}&to=urn:other
/inbox/ /changes/ /history/ /history/difference/?from=1&to=2 /history/2/revert/ /history/2/restore/?iri={DELETED}
/jobs/ /jobs/1/ /closure/ /query/ /import/ /export/
/sources/ /sources/source/?name=Demo /sources/describe/?name=Demo /sources/withdraw/?name=Demo /statements/
/account/ /users/ /users/2/ /nowhere/
""".split()
STATUSES = {"/entity/?iri=urn:nothing": 404, "/nowhere/": 404, f"/entity/?iri={DELETED}": 410}


class Audit:
    def __init__(self, page):
        self.page, self.findings, self.routes, self.count = page, [], set(), 0
        page.context.add_init_script(Axe().axe_script)

    def __call__(self):
        page, path = self.page, urlsplit(self.page.url).path
        page.wait_for_load_state()
        self.count += 1
        if path != "/nowhere/":
            self.routes.add(resolve(path).url_name)
        looks = LOOKS if SHOTS else [LOOKS[self.count % len(LOOKS)]]
        for width, scheme in looks:
            page.set_viewport_size({"width": width, "height": 800})
            page.emulate_media(color_scheme=scheme)
            rules = {"rules": {"target-size": {"enabled": True}}}
            options = rules if (width, scheme) == looks[0] else {"runOnly": OF_THE_LOOK}
            violations = page.evaluate(
                "async options => (await axe.run(options)).violations", {**options, "resultTypes": ["violations"]}
            )
            found = [f"{one['id']} at {one['nodes'][0]['html'][:150]}" for one in violations]
            if page.evaluate("document.documentElement.scrollWidth") > width:
                found.append("wider than the window")
            self.findings += [f"{path}, {width}, {scheme}: {finding}" for finding in found]
            if SHOTS:
                page.screenshot(path=Path(SHOTS) / f"{width}-{scheme}-{self.count:02}.png")
        page.set_viewport_size({"width": 320, "height": 800})
        if page.evaluate("document.documentElement.scrollWidth") > 320:
            self.findings.append(f"{path}: wider than a small phone")


def test_every_page(installation, visit):
    installation.serve("--demo")
    page = visit("admin", re.search(r"Password: (\S+)", installation.log)[1])
    audit = Audit(page)

    def press(role, name):
        with page.expect_navigation():
            page.get_by_role(role, name=name).last.click()
        audit()

    page.goto(f"/fact/remove/?{INFERRED}")
    audit()
    page.goto(f"/entity/delete/?iri={DELETED}")
    audit()
    press("button", "Send for review")
    press("button", "Commit without review")
    page.goto("/search/")
    page.get_by_role("complementary").get_by_role("link").first.click()
    audit()
    press("button", "Change all")

    page.goto("/import/")
    sheet = {"name": "things.csv", "mimeType": "text/csv", "buffer": b"Number,Title,Maker\n1,Bust,Rodin\n"}
    page.get_by_label("Drop files here").set_input_files(sheet)
    page.get_by_role("button", name="Read the files").click()
    page.get_by_role("link", name="Map things.csv").wait_for()
    audit()
    press("link", "Map things.csv")
    page.get_by_role("button", name="Save and read the sheet").click()
    page.get_by_role("link", name="See the difference").wait_for()
    audit()

    page.goto("/problems/")
    expect(page.get_by_text("As of revision 2")).to_be_visible()
    audit()
    for address in ADDRESSES:
        if (status := page.goto(address).status) != STATUSES.get(address, 200):
            audit.findings.append(f"{address}: status {status}")
        audit()
    press("button", "Log out")

    assert not audit.findings, "\n".join(audit.findings)
    assert audit.routes == {route.name for route in urlpatterns} - NOT_PAGES
