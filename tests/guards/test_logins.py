"""HTTPS, guessed passwords and stored tokens."""

from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client, RequestFactory
from knox.models import AuthToken

from provenance_app.actions.accounts import add_token
from provenance_app.client_address import client_address
from tests.processes import PASSWORD


def test_djangos_deployment_checks_pass_behind_https(installation):
    installation.environment["PROVENANCE_HTTPS"] = "on"
    assert "no issues" in installation.run("check", "--deploy", "--fail-level", "WARNING").stdout


def test_ten_wrong_passwords_pause_that_name_at_that_address(curator, viewer, settings):
    settings.TRUSTS_FORWARDED_FOR = True

    def log_in(name, password, address="192.0.2.1"):
        form = {"username": name, "password": password}
        return Client().post("/login/", form, headers={"X-Forwarded-For": address}).status_code

    assert [log_in("curator", "wrong") for _ in range(10)] == [200] * 9 + [429]
    assert log_in("curator", PASSWORD) == log_in("curator", PASSWORD, "192.0.2.9, 192.0.2.1") == 429
    assert log_in("ｃurator", PASSWORD) == log_in(" curator ", PASSWORD) == 429
    assert log_in("viewer", PASSWORD) == log_in("curator", PASSWORD, "192.0.2.2") == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert log_in("curator", PASSWORD) == 302


@pytest.mark.parametrize(
    ("trusted", "header", "address"),
    [
        (False, "192.0.2.1", "127.0.0.1"),
        (True, "unknown", "127.0.0.1"),
        (True, "2001:db8::1:2", "2001:db8::"),
        (True, "::ffff:192.0.2.1", "192.0.2.1"),
    ],
)
def test_whose_word_gives_the_address(settings, trusted, header, address):
    settings.TRUSTS_FORWARDED_FOR = trusted
    assert client_address(RequestFactory().get("/", headers={"X-Forwarded-For": header})) == address


def test_what_is_stored_of_a_token_opens_nothing(curator):
    def status(token):
        return Client().get("/api/v1/changes/", headers={"Authorization": f"Token {token}"}).status_code

    token = add_token(curator, curator)
    stored = AuthToken.objects.values().get()
    assert token not in str(stored)
    assert [status(one) for one in (token, stored["digest"], stored["token_key"], "é")] == [200, 401, 401, 401]
