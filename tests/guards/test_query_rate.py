"""The limit on queries and searches in a minute."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.test import Client

from provenance_app.actions import query_rate

QUERY = "?infer=false&query=ASK{}"
LIMITED = ["/sparql" + QUERY, "/query/" + QUERY, "/search/?q=scan", "/api/v1/search/?q=scan"]


@pytest.fixture(autouse=True)
def clock(kb, monkeypatch, settings):
    settings.QUERIES_PER_MINUTE, now = 4, [6015]
    monkeypatch.setattr(query_rate, "time", lambda: now[0])
    return now


def test_a_user_has_one_allowance_for_all_ways_of_asking(kb, browse, api, viewer, curator, clock, settings):
    kb.load("campaign P9 scan")
    client = browse(viewer)
    assert [client.get(path).status_code for path in LIMITED] == [200] * 4
    for response in (*map(client.get, LIMITED), api(viewer).get(LIMITED[0])):
        assert (response.status_code, response["Retry-After"]) == (429, "45")
        assert b"At most 4 queries" in response.content
    assert b"ASK{}" in client.get(LIMITED[1]).content
    assert client.get("/browse/").status_code == browse(curator).get(LIMITED[2]).status_code == 200
    clock[0] += 45
    assert client.get(LIMITED[2]).status_code == 200
    assert len(list((settings.DATA_DIR / "query-rate").iterdir())) == 1


def test_the_public_is_counted_by_address(settings):
    settings.PUBLIC_READ = True
    statuses = [Client().get(LIMITED[3], headers={"X-Forwarded-For": f"192.0.2.{n}"}).status_code for n in range(5)]
    assert statuses == [200] * 4 + [429]
    assert Client(REMOTE_ADDR="192.0.2.1").get(LIMITED[3]).status_code == 200


def test_no_query_goes_uncounted_in_a_rush():
    with ThreadPoolExecutor(8) as pool:
        asked = [pool.submit(query_rate.count_query, 1, None) for _ in range(100)]
    assert sum(one.exception() is None for one in asked) == 4


def test_reading_goes_on_where_the_count_cannot_be_kept(api, viewer, settings):
    (settings.DATA_DIR / "query-rate").touch()
    assert api(viewer).get(LIMITED[3]).status_code == 200
