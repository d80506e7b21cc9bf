import pytest

from tests.reasoning.graphs import SEEDS, random_world


@pytest.fixture(params=SEEDS)
def world(request, monkeypatch):
    return random_world(request.param, monkeypatch)
