import os
from contextlib import ExitStack
from pathlib import Path

import pytest
from django.test import Client
from rest_framework.test import APIClient

from provenance_app import broker, tasks
from provenance_app.actions import running
from provenance_app.actions.accounts import add_token
from provenance_app.models import Job, Role, User, knowledge
from tests.knowledge import Knowledge
from tests.needs import missing
from tests.processes import PASSWORD, Installation, scratch_postgresql


@pytest.fixture(scope="session")
def real_data():
    folder = Path(os.environ.get("PROVENANCE_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not (folder / "centraal-museum").is_dir():
        missing("The museum data sets are absent: set PROVENANCE_TEST_DATA")
    return folder


@pytest.fixture
def kb(transactional_db, settings, tmp_path):
    settings.DATA_DIR = tmp_path / "kb"
    settings.DATA_DIR.mkdir()
    yield Knowledge(tmp_path)
    knowledge._snapshots.cache_clear()


def _person(name, role):
    @pytest.fixture(name=name)
    def person(kb):
        return User.objects.create_user(name, password=PASSWORD, role=role)

    return person


viewer = _person("viewer", Role.VIEWER)
curator = _person("curator", Role.CURATOR)
colleague = _person("colleague", Role.CURATOR)
reviewer = _person("reviewer", Role.REVIEWER)
admin = _person("admin", Role.ADMIN)


@pytest.fixture
def api(kb):
    """A client that sends JSON with somebody's token, or with none."""

    def client_of(user=None):
        client = APIClient(headers={"Authorization": f"Token {add_token(user, user)}"} if user else None)
        client.default_format = "json"
        return client

    return client_of


@pytest.fixture
def installation(tmp_path):
    """On SQLite."""
    installation = Installation(tmp_path / "installation")
    yield installation
    installation.stop()


@pytest.fixture(params=["sqlite", "postgresql"])
def each_installation(request, tmp_path):
    """Runs the test on both databases."""
    with ExitStack() as stack:
        url = stack.enter_context(scratch_postgresql()) if request.param == "postgresql" else ""
        installation = Installation(tmp_path / "installation", url)
        stack.callback(installation.stop)
        yield installation


@pytest.fixture(autouse=True)
def no_queue(monkeypatch):
    """Tests in this process have no queue. They run the jobs themselves; those with real processes use a worker."""
    monkeypatch.setattr(broker.app, "send_task", lambda name, arguments: None)


@pytest.fixture
def run_jobs(kb):
    def run_queued():
        while job := Job.objects.filter(state="queued").last():
            running.run(job.pk, tasks.HANDLERS)

    return run_queued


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
