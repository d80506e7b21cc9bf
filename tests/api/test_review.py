import smtplib

import pytest
from django.core.mail.backends.locmem import EmailBackend

from provenance_app.actions import commit, review
from provenance_app.actions.propose import edit
from provenance_app.models import Change, Revision, User
from provenance_app.models.notation import read_triple
from provenance_app.vocabulary.refusal import Conflict
from tests.knowledge import op
from tests.shorthand import shorts, term

OPEN = ("draft", "submitted", "changes_requested")
STATES = (*OPEN, "committed", "rejected", "withdrawn")
STEPS = {  # Who may, from which states, and to which.
    "submit": (["author"], ["draft", "changes_requested"], "submitted"),
    "approve": (["reviewer", "admin"], ["submitted"], "committed"),
    "request-changes": (["reviewer", "admin"], ["submitted"], "changes_requested"),
    "reject": (["reviewer", "admin"], ["submitted", "changes_requested"], "rejected"),
    "edit": (["author", "reviewer", "admin"], OPEN, "draft"),
    "withdraw": (["author"], OPEN, "withdrawn"),
    "commit": (["author"], OPEN, "committed"),
}


class Proposal:
    def __init__(self, api, author, *operations, title="A change"):
        made = api(author).post("/api/v1/changes/", {"title": title, "operations": operations})
        assert made.status_code == 201, made.json()
        self.api, self.author, self.id = api, author, made.json()["id"]
        self.url, self.fingerprint = f"/api/v1/changes/{self.id}/", made.json()["effects"]["fingerprint"]

    def do(self, user, step, status=200, **body):
        if step == "edit":
            response = self.api(user).patch(self.url, body or {"title": "Another title"})
        else:
            response = self.api(user).post(f"{self.url}{step}/", {"fingerprint": self.fingerprint, **body})
        assert response.status_code == status, (str(user), step, response.json())
        return response.json()

    def submitted(self):
        self.do(self.author, "submit")
        return self

    def read(self):
        return self.api(self.author).get(self.url).json()

    def clashes(self):
        return [one["change"] for one in self.read()["effects"]["warnings"] if one["code"] == "pending-clash"]


@pytest.fixture
def proposal(kb, api, curator):
    kb.load("campaign P9 scan", "campaign P14 lab")
    return Proposal(api, curator, op("disassociate", "scan P14 lab"))


@pytest.mark.parametrize("role", ["curator", "reviewer"])
@pytest.mark.parametrize("step", STEPS)
def test_every_step_by_everybody_in_every_state(api, viewer, colleague, reviewer, admin, step, role):
    author = User.objects.create_user("author", role=role)
    people, sources, target = STEPS[step]
    ways = {"changes_requested": "request-changes", "committed": "approve", "rejected": "reject"}

    def one_in(state):
        one = Proposal(api, author, op("add", f"event{Revision.objects.count()} P14 lab"))
        if state != "draft":
            one.submitted()
        if state == "withdrawn":
            one.do(author, "withdraw")
        elif state in ways:
            one.do(admin, ways[state])
        return one

    for state in STATES:
        one = one_in(state)
        for user in (viewer, colleague, reviewer, admin, author):
            may = user.username in people and (step, role) != ("commit", "curator")
            if may and state in sources:
                assert one.do(user, step)["state"] == target
                Change.objects.filter(state__in=OPEN).delete()
                one = one_in(state)
            else:
                before = list(Change.objects.values()), Revision.objects.count()
                assert one.do(user, step, 409 if may else 403)["detail"]
                assert (list(Change.objects.values()), Revision.objects.count()) == before


def test_required_review_exempts_only_the_operator(kb, api, settings, reviewer, admin):
    settings.REVIEW_REQUIRED = True
    for author, other in ((reviewer, admin), (admin, reviewer)):
        one = Proposal(api, author, op("add", f"scan P14 {author}"))
        assert "review" in one.do(author, "commit", 403)["detail"]
        one.submitted().do(author, "approve", 403)
        assert one.do(other, "approve")["approver"] == other.username
    assert kb.commit(op("add", "scan P14 lab")).change.approver is None


def test_an_editor_cannot_approve(proposal, api, reviewer, admin):
    assert proposal.submitted().do(reviewer, "edit")["state"] == "draft"
    proposal.do(admin, "approve", 409)
    assert "edited" in proposal.submitted().do(reviewer, "approve", 403)["detail"]
    assert [api(user).get("/api/v1/changes/?waiting=true").json()["count"] for user in (reviewer, admin)] == [0, 1]
    done = proposal.do(admin, "approve")
    assert [one["kind"] for one in done["comments"]] == ["submitted", "edited", "submitted", "approved"]


def test_bad_requests_lose_nothing(proposal, curator, reviewer):
    before = proposal.submitted().read()
    proposal.do(curator, "edit", 400, operations=[{"op": "guess"}])
    proposal.do(curator, "edit", 400, title="")
    proposal.do(curator, "comments", 400, text=" ")
    proposal.do(reviewer, "approve", 400, fingerprint="")
    proposal.do(reviewer, "approve", 409, fingerprint="other")
    proposal.do(reviewer, "reject", 400, text="x" * 20_001)
    proposal.do(curator, "edit", title=before["title"])
    assert proposal.read() == before


def test_an_approval_that_an_edit_overtakes_is_refused(proposal, curator, reviewer):
    proposal.submitted()
    seen, edited = Change.objects.get(pk=proposal.id), Change.objects.get(pk=proposal.id)
    edit(curator, None, edited, reason="Other evidence")
    review.submit(curator, edited)
    with pytest.raises(Conflict):
        commit.approve(reviewer, seen, proposal.fingerprint)
    assert Revision.objects.count() == 1


def test_moved_effects_are_shown_and_the_old_ones_refused(kb, proposal, reviewer):
    proposal.submitted()
    kb.commit(op("add", "campaign P9 print"))
    now = proposal.read()
    assert "print P14 lab" in shorts(map(read_triple, now["moved"]["lost"]["new"]))
    assert "no longer" in proposal.do(reviewer, "approve", 409)["detail"]
    assert proposal.read() == now
    assert proposal.do(reviewer, "approve", fingerprint=now["effects"]["fingerprint"])["revision"] == 3


def test_a_change_that_can_no_longer_be_made_says_why(kb, api, curator, reviewer):
    one = Proposal(api, curator, op("add", "one P9 two")).submitted()
    kb.commit(op("add", "two P9 one"))
    assert one.read()["refusal"] in one.do(reviewer, "approve", 409)["detail"]
    one.do(reviewer, "request-changes")


def test_an_unrelated_commit_disturbs_nothing(kb, proposal, reviewer):
    proposal.submitted()
    kb.commit(op("add", "sale P14 dealer"))
    assert "moved" not in proposal.read()
    assert proposal.do(reviewer, "approve")["revision"] == 3


def test_a_rejected_change_stays_readable_and_listed(kb, api, proposal, viewer, reviewer):
    rejected = proposal.submitted().do(reviewer, "reject", text="The log says otherwise")
    kb.commit(op("disassociate", "campaign P14 lab"))
    assert proposal.read() == rejected
    listed = api(viewer).get("/api/v1/changes/", {"entity": term("scan"), "state": "rejected"}).json()
    assert [one["id"] for one in listed["results"]] == [proposal.id]


@pytest.mark.parametrize(
    ("operation", "clashes"),
    [
        (op("add", "scan P9 step"), True),
        (op("add", "programme P9 campaign"), False),
        (op("add", "campaign P22 lab"), True),
        (op("disassociate", "campaign P9 scan"), True),
        (op("add", 'scan rdfs:label "Scan"'), False),
        (op("add", "sale P14 dealer"), False),
    ],
)
def test_pending_changes_that_clash_point_at_each_other(api, proposal, colleague, operation, clashes):
    proposal.submitted()
    other = Proposal(api, colleague, operation).submitted()
    assert (proposal.clashes(), other.clashes()) == (([other.id], [proposal.id]) if clashes else ([], []))
    other.do(colleague, "withdraw")
    assert proposal.clashes() == []


@pytest.fixture
def mailed(settings, mailoutbox, viewer, curator, colleague, reviewer, admin):
    """Who has been mailed since it was last asked."""
    settings.SENDS_EMAIL = True
    User.objects.create_user("gone", role="reviewer", is_active=False)
    for user in User.objects.people():
        User.objects.filter(pk=user.pk).update(email=f"{user}@example.org")
    User.objects.create_user("unlisted", role="reviewer")

    def since():
        names = sorted(address.partition("@")[0] for mail in mailoutbox for address in mail.to)
        mailoutbox.clear()
        return names

    return since


def test_who_is_mailed(proposal, mailed, settings, curator, colleague, reviewer):
    proposal.submitted()
    assert mailed() == ["admin", "reviewer"]
    proposal.do(colleague, "comments", 201, text="I was there")
    assert mailed() == ["curator"]
    proposal.do(reviewer, "approve", 409, fingerprint="other")
    assert mailed() == []
    proposal.do(reviewer, "approve")
    assert mailed() == ["colleague", "curator"]
    settings.SENDS_EMAIL = False
    proposal.do(curator, "comments", 201, text="Thanks")
    assert mailed() == []


def test_a_title_with_a_line_break_is_mailed(api, curator, mailed, mailoutbox):
    one = Proposal(api, curator, op("add", "scan P14 lab"), title="Smith & Co\r\nsecond line").submitted()
    assert mailoutbox[0].message()["Subject"].endswith("Smith & Co second line")
    assert f"/changes/{one.id}/" in mailoutbox[0].body and "&amp;" not in mailoutbox[0].body


def test_a_dead_mail_server_holds_nothing_up(proposal, mailed, reviewer, monkeypatch, caplog):
    def refuse(self, messages):
        raise ConnectionRefusedError("Nobody is listening")

    monkeypatch.setattr(EmailBackend, "send_messages", refuse)
    assert proposal.submitted().do(reviewer, "approve")["state"] == "committed"
    assert "Nobody is listening" in caplog.text


def test_one_refused_address_does_not_stop_the_others(proposal, mailed, monkeypatch):
    send, tried = EmailBackend.send_messages, []

    def refuse_the_first(self, messages):
        tried.append(messages)
        if len(tried) == 1:
            raise smtplib.SMTPRecipientsRefused({})
        return send(self, messages)

    monkeypatch.setattr(EmailBackend, "send_messages", refuse_the_first)
    proposal.submitted()
    assert len(mailed()) == 1
