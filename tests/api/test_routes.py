"""Who may use each route, in the API and the pages. A new route fails here until it has a line in the table."""

from collections import defaultdict
from urllib.parse import urlencode

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve

from provenance_app.actions.propose import propose
from provenance_app.actions.review import submit
from provenance_app.models import Job, Role, Upload, User
from tests.knowledge import op
from tests.shorthand import triple

# The least that is needed (`public` is a viewer, or anybody with PUBLIC_READ), the status then, and the request.
# {draft} is the caller's own, and {submitted} is somebody else's.
TABLE = """
anybody  200 GET   /healthz
anybody  200 GET   /api/v1/schema/
anybody  200 GET   /api/v1/docs/
anybody  404 GET   /api/v1/nothing/
public   200 GET   /api/v1/facts/?{triple}
public   200 GET   /api/v1/explanations/?{triple}
public   200 GET   /api/v1/entities/?q=scan
public   200 GET   /api/v1/export/
viewer   200 POST  /api/v1/previews/
viewer   200 GET   /api/v1/changes/
curator  201 POST  /api/v1/changes/
viewer   200 GET   /api/v1/changes/{submitted}/
curator  200 PATCH /api/v1/changes/{draft}/
reviewer 200 PATCH /api/v1/changes/{submitted}/
viewer   200 GET   /api/v1/changes/{submitted}/comments/
curator  201 POST  /api/v1/changes/{submitted}/comments/
curator  200 POST  /api/v1/changes/{draft}/submit/
curator  200 POST  /api/v1/changes/{draft}/withdraw/
reviewer 200 POST  /api/v1/changes/{draft}/commit/
reviewer 200 POST  /api/v1/changes/{submitted}/approve/
reviewer 200 POST  /api/v1/changes/{submitted}/reject/
reviewer 200 POST  /api/v1/changes/{submitted}/request-changes/
viewer   200 GET   /api/v1/revisions/
viewer   200 GET   /api/v1/revisions/1/
curator  201 POST  /api/v1/revisions/1/revert/
viewer   200 GET   /api/v1/difference/?from=0&to=1
viewer   200 GET   /api/v1/jobs/
viewer   200 GET   /api/v1/jobs/{job}/
admin    200 POST  /api/v1/jobs/{job}/cancel/
admin    409 POST  /api/v1/jobs/{job}/retry/
viewer   200 GET   /api/v1/closure/
admin    202 POST  /api/v1/closure/
public   400 GET   /sparql
public   415 POST  /sparql
public   200 GET   /query/
public   200 GET   /
public   200 GET   /browse/
public   200 GET   /find/?q=scan
public   200 GET   /entity/?{entity}
curator  200 GET   /entity/new/
viewer   200 GET   /entity/delete/?{entity}
public   200 GET   /fact/?{fact}
curator  200 GET   /fact/add/?{entity}
curator  200 GET   /fact/replace/?{fact}
viewer   200 GET   /fact/remove/?{fact}
curator  400 POST  /accept/
viewer   200 GET   /inbox/
viewer   200 GET   /changes/
viewer   200 GET   /changes/{submitted}/
reviewer 302 POST  /changes/{submitted}/act/
curator  302 POST  /changes/{draft}/edit/
curator  302 POST  /changes/{draft}/gather/
viewer   200 GET   /history/
viewer   200 GET   /history/difference/?from=0&to=1
viewer   302 GET   /history/1/
curator  200 GET   /history/1/revert/
curator  200 GET   /history/2/restore/?{entity}
public   200 GET   /export/
viewer   200 GET   /jobs/
viewer   200 GET   /jobs/{job}/
admin    302 POST  /jobs/{job}/control/
viewer   200 GET   /closure/
admin    302 POST  /closure/change/
curator  415 POST  /api/v1/imports/
curator  200 GET   /import/
viewer   200 GET   /import/{upload}/
curator  302 POST  /import/{upload}/again/
curator  302 GET   /import/{upload}/mapping/
viewer   200 GET   /import/template/?download=xlsx
viewer   200 GET   /sources/withdraw/?name=test
public   200 GET   /export/file/
public   200 GET   /sources/
public   200 GET   /search/
public   200 GET   /api/v1/search/
curator  400 POST  /bulk/
viewer   200 GET   /duplicates/
viewer   200 GET   /entity/merge/?{entity}
public   200 GET   /entity/parts/?{entity}
public   200 GET   /entity/story/?{entity}
viewer   200 GET   /fact/unstate/?{fact}
public   200 GET   /schema/
public   404 GET   /schema/term/?{entity}
admin    200 GET   /schema/edit/
admin    200 GET   /schema/declare/?{entity}
public   200 GET   /rules/
admin    200 GET   /rules/new/
admin    200 GET   /rules/switch/?rule=R1
viewer   200 GET   /problems/
viewer   200 GET   /problems/reduce/
curator  200 GET   /problems/respell/?{entity}&to=urn:other
admin    400 POST  /problems/shapes/
viewer   503 GET   /api/v1/problems/
public   200 GET   /api/v1/rules/
viewer   200 GET   /api/v1/shapes/
admin    415 POST  /api/v1/shapes/
admin    404 DELETE /api/v1/shapes/1/
public   200 GET   /sources/source/?name=test
curator  200 GET   /sources/describe/?name=test
public   200 GET   /statements/
curator  200 GET   /fact/cite/?{fact}
public   200 GET   /api/v1/statements/
public   200 GET   /api/v1/sources/
viewer   200 GET   /account/
admin    200 GET   /users/
admin    200 GET   /users/{user}/
anybody  200 GET   /login/
anybody  302 POST  /logout/
"""
ROWS = [line.split() for line in TABLE.strip().splitlines()]


def routes(resolver, prefix=""):
    for entry in resolver.url_patterns:
        route = prefix + str(entry.pattern)
        yield from routes(entry, route) if isinstance(entry, URLResolver) else [route]


def test_every_route_is_in_the_table():
    matches = [(resolve(path.partition("?")[0].format_map(defaultdict(lambda: 1))), how) for *_, how, path in ROWS]
    assert {match.route for match, _ in matches} == set(routes(get_resolver()))
    covered = {(match.route, method.lower()) for match, method in matches}
    for match, _ in matches:
        view = getattr(match.func, "cls", None)
        methods = {method for method in ("get", "post", "put", "patch", "delete") if hasattr(view, method)}
        assert {(match.route, method) for method in methods} <= covered


@pytest.mark.parametrize("public", [False, True], ids=["private", "public"])
@pytest.mark.parametrize("role", [None, *Role.values])
def test_who_may_use_each_route(kb, api, settings, colleague, role, public):
    settings.PUBLIC_READ = public
    kb.load("campaign P9 scan", "campaign P14 lab", "scan P16 scanner")
    kb.commit(op("unstate", "scan P16 scanner"))
    user, operations = role and User.objects.create_user("caller", role=role), [op("contract", "scan P14 lab")]
    draft, effects = propose(user if user and user.is_curator else colleague, kb.base, "Mine", "", operations)
    submitted, _ = propose(colleague, kb.base, "Theirs", "", operations)
    submit(colleague, submitted)
    fact = triple("campaign P9 scan")
    queries = {"triple": fact._asdict(), "fact": dict(zip("spo", fact, strict=True)), "entity": {"iri": fact.object}}
    parts = {"draft": draft.pk, "submitted": submitted.pk, "user": colleague.pk}
    parts["upload"] = Upload.objects.create(user=draft.author, names=["a.ttl"]).pk
    parts["job"] = Job.objects.create(user=colleague, kind="preview", title="Theirs").pk
    parts |= {name: urlencode(query) for name, query in queries.items()}
    body = {"title": "New", "text": "Words", "fingerprint": effects.fingerprint, "step": "approve", "version": 0}
    body |= {"policy": "rules"}
    scripted, wrong = api(user), []

    for least, status, method, path in ROWS:
        is_api, address = path.startswith(("/api/", "/sparql")), path.format(**parts)
        if least == "anybody" or (least == "public" and (public or user)):
            expected = int(status)
        elif user:
            expected = int(status) if user.has_role(least) else 403
        else:
            expected = 401 if is_api else "login"
        with transaction.atomic():  # Rolled back, so that each request meets the same state.
            client = scripted if is_api else Client()
            client.raise_request_exception = False
            if user and not is_api:
                client.force_login(user)
            data = None if method == "GET" else body | ({"operations": operations} if is_api else {})
            response = getattr(client, method.lower())(address, data)
            transaction.set_rollback(True)
        got = "login" if response.get("Location", "").startswith("/login/?next=") else response.status_code
        if got != expected:
            wrong.append(f"{method} {path}: {got}, not {expected}")
    assert not wrong, "\n".join(wrong)
