import re

from provenance_app.models import Change, Entity, User
from tests.knowledge import op
from tests.pages import buttons, entity_page, fact_page, links, press, text_of
from tests.processes import PASSWORD
from tests.shorthand import term

HIERARCHY = "cameras P14 nasa", "cameras P9 mastcam", "mastcam P9 left", "mastcam P9 right"


def removal(client, fact):
    return client.get(fact_page(fact, "/fact/remove/"))


def follow(client, page, prefix):
    return client.get(next(link for link in links(page) if re.match(prefix, link)), follow=True)


def test_a_draft_gathers_from_any_page_and_pages_show_it(kb, browse, curator, colleague):
    kb.load(*HIERARCHY, "cameras P7 lab")
    client = browse(curator)
    assert "Disassociate" not in buttons(removal(client, "left P14 nasa"))

    press(client, removal(client, "left P14 nasa"), "Start a draft")
    second = removal(client, "cameras P7 lab")
    for _click in range(2):
        press(client, second, "Add to the draft", reason="See the ledger.")

    change = Change.objects.get(author=curator)
    assert ([o["op"] for o in change.operations], change.reason) == (["disassociate"] * 2, "See the ledger.")
    assert "nasa inferred" not in text_of(client.get(entity_page("right")))
    assert "nasa inferred" in text_of(browse(colleague).get(entity_page("right")))
    assert "nasa inferred" not in text_of(browse(colleague).get(entity_page("right", change=change.pk)))

    page = press(client, client.get(change.get_absolute_url()), "Later")
    assert text_of(page).index("Disassociate “cameras took") < text_of(page).index("Disassociate “left", 150)
    assert "Statements removed 1" in text_of(press(client, page, "Drop"))
    assert press(client, page, "Drop").status_code == 409


def test_a_reviewer_sees_how_effects_moved_and_cannot_approve_the_old_ones(kb, browse, curator, client):
    kb.load(*HIERARCHY)
    author = browse(curator)
    press(author, removal(author, "left P14 nasa"), "Send for review")
    assert "Inbox 1" in text_of(client.get("/inbox/"))
    page = follow(client, client.get("/inbox/"), r"/changes/\d")
    kb.load("mastcam P9 middle", source="later")

    answer = press(client, page, "Approve and commit", text="Looks right")

    assert answer.status_code == 409
    assert "Now also loses middle carried out by" in text_of(answer)
    assert "Looks right" in text_of(answer)
    assert "approved by reviewer" in text_of(press(client, answer, "Approve and commit"))


def test_a_rejected_change_is_listed_on_its_entities(kb, browse, curator, client):
    kb.load(*HIERARCHY)
    author = browse(curator)
    address = press(author, removal(author, "left P14 nasa"), "Send for review").request["PATH_INFO"]

    press(client, client.get(address), "Reject", text="The archive says otherwise.")

    assert "Rejected" in text_of(client.get(entity_page("right")))
    assert "What it would have changed Statements removed 1" in text_of(client.get(address))


def test_a_kept_statement_says_where_it_came_from_and_the_past_can_be_read(kb, client):
    kb.load(*HIERARCHY)
    done = press(client, removal(client, "left P14 nasa"), "Contract")

    assert "Kept when “left carried out by nasa” was contracted" in text_of(client.get(entity_page("right")))
    assert "by reviewer, unreviewed" in text_of(client.get(fact_page("right P14 nasa")))
    past = client.get(entity_page("left", revision=1))
    assert "nasa inferred" in text_of(past)
    assert "Remove…" not in text_of(past)
    assert "Statements removed 1 Statements added 1" in text_of(client.get("/history/difference/?from=1&to=2"))
    press(client, follow(client, done, r"/history/2/revert/"), "Commit")
    assert kb.stated() == sorted(HIERARCHY)


def test_parts_that_a_revert_took_away_say_why_and_can_be_restored(kb, client):
    kb.load("campaign P14 lab")
    parts = [f"campaign P9 part{n}" for n in range(150)] + [f'part{n} rdfs:label "Part {n}"' for n in range(150)]
    kb.commit(*(op("add", text) for text in parts))
    assert len(Entity.objects.search("Part")) == 150

    press(client, client.get("/history/2/revert/"), "Commit", reason="Entered twice")

    assert len(Entity.objects.search("Part")) == 0
    assert "consists of" not in text_of(client.get(entity_page("campaign")))
    gone = client.get(entity_page("part7"))
    assert re.search(r"Part 7 It went in revision 3: .* by reviewer, unreviewed, .* Entered twice", text_of(gone))
    press(client, follow(client, gone, r"/history/3/restore/"), "Commit")
    assert kb.stated() == ["campaign P14 lab", "campaign P9 part7", 'part7 rdfs:label "Part 7"']


def test_an_import_that_brings_back_a_removed_fact_warns(kb, client):
    kb.load(*HIERARCHY)
    press(client, removal(client, "left P14 nasa"), "Contract", reason="Built elsewhere")

    [warning] = kb.load("mastcam P14 nasa", source="later").warnings

    assert (warning.code, warning.revision) == ("refuted", 2)
    assert "/history/2/" in links(client.get("/history/3/", follow=True))


def test_history_is_filtered(kb, client):
    kb.load(*HIERARCHY)
    kb.load("scan P14 lab", source="other")

    def titles(**query):
        return re.findall(r"Import (\w+) by", text_of(client.get("/history/", query)))

    assert titles() == ["other", "test"]
    assert titles(entity=term("lab")) == titles(source="other") == ["other"]
    assert titles(person="reviewer") == titles(until="2001-01-01") == []


def test_an_admin_manages_users_but_cannot_lock_themselves_out(browse, admin):
    client = browse(admin)

    client.post("/users/", {"name": "newcomer", "role": "curator", "password": "a long enough phrase"})
    newcomer = User.objects.get(username="newcomer")
    client.post(f"/users/{newcomer.pk}/", {"role": "reviewer", "is_active": "on"})

    newcomer.refresh_from_db()
    assert newcomer.is_reviewer
    assert newcomer.check_password("a long enough phrase")
    assert "your own role" in text_of(client.post(f"/users/{admin.pk}/", {"role": "viewer", "is_active": "on"}))


def test_people_change_their_own_password_and_tokens(browse, viewer, api):
    client = browse(viewer)
    new = dict.fromkeys(["new_password1", "new_password2"], "another long phrase")

    page = press(client, client.get("/account/"), "Change the password", old_password=PASSWORD, **new)
    page = press(client, page, "Make a token")

    assert User.objects.get(pk=viewer.pk).check_password("another long phrase")
    headers = {"Authorization": "Token " + re.search(r"again: (\w+)", text_of(page))[1]}
    assert api().get("/api/v1/revisions/", headers=headers).status_code == 200
    press(client, page, "Revoke")
    assert api().get("/api/v1/revisions/", headers=headers).status_code == 401
