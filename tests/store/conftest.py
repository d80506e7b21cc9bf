import pytest

from provenance_app.store import snapshots
from tests.store.memory import MemoryJournal


@pytest.fixture
def journal():
    return MemoryJournal()


@pytest.fixture
def process(tmp_path, journal):
    """Makes what a new process has: nothing in memory, and this machine's folder."""
    return lambda of=journal: snapshots.Snapshots(tmp_path / "snapshots", of)


@pytest.fixture
def no_tail(monkeypatch):
    """Every revision gets a checkpoint."""
    monkeypatch.setattr(snapshots, "LONGEST_TAIL", 0)
