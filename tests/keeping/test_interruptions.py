"""What an outage does to a job, and what a killed process leaves in the temporary folder."""

import errno
import os
import tempfile
from datetime import timedelta
from pathlib import Path

import pytest
from django.db import OperationalError, connection
from django.utils import timezone

from provenance_app.actions import jobs, running
from provenance_app.actions.outage import outage
from provenance_app.models import Job
from provenance_app.store.scratch import scratch


def without_room(run):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def attempt(job, handler):
    running.run(job.pk, {"work": handler})
    Job.objects.update(heartbeat=timezone.now() - timedelta(minutes=1))
    jobs.sweep("worker")
    job.refresh_from_db()
    return job.state


def test_a_job_goes_on_once_there_is_room(admin):
    job = jobs.start(admin, "work", "Work", {})
    assert attempt(job, without_room) == "queued" and "disk is full" in job.note
    assert attempt(job, lambda run: {}) == "done" and not job.error


def test_a_job_that_never_has_room_fails_and_says_why(admin):
    job = jobs.start(admin, "work", "Work", {})
    assert [attempt(job, without_room) for _ in range(4)] == ["queued"] * 3 + ["failed"]
    assert "disk is full" in job.error


def test_a_fault_in_the_program_is_no_outage(db):
    with pytest.raises(Exception, match="absent") as raised, connection.cursor() as cursor:
        cursor.execute("SELECT * FROM absent")
    assert outage(raised.value) is None and outage(RuntimeError("wrong")) is None
    assert outage(OperationalError("connection lost")).status == 503


def test_only_abandoned_scratch_folders_are_removed(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (tmp_path / "provenance-scratch-killed" / "upload").mkdir(parents=True)
    (tmp_path / "unrelated").mkdir()
    with scratch():
        in_use = Path(tempfile.mkdtemp())
        tempfile.tempdir = str(tmp_path)
        with scratch():
            assert in_use.exists() and len(list(tmp_path.iterdir())) == 3
    assert [folder.name for folder in tmp_path.iterdir()] == ["unrelated"]
