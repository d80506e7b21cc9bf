import pytest
from django.test import Client


@pytest.fixture
def browse():
    """A client that is logged in as somebody."""

    def log_in(user):
        client = Client()
        client.force_login(user)
        return client

    return log_in


@pytest.fixture
def client(browse, reviewer):
    return browse(reviewer)
