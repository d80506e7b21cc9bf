"""Mail about changes, against a mail server on the loopback interface."""

import socketserver
import threading
from queue import Queue

import pytest
from django.utils import timezone

from provenance_app.actions import jobs
from provenance_app.models import Job, User, Worker
from tests.knowledge import op

PATIENCE = 120


class Conversation(socketserver.StreamRequestHandler):
    def handle(self):
        self.server.awake.wait(PATIENCE)
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                self.server.received.put(b"".join(iter(self.rfile.readline, b".\r\n")).decode())
            self.wfile.write(b"221 bye\r\n" if line.upper().startswith(b"QUIT") else b"250 ok\r\n")


@pytest.fixture
def smtp():
    """It takes connections, but says nothing until `awake` is set."""
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Conversation) as server:
        server.awake, server.received, server.daemon_threads = threading.Event(), Queue(), True
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.awake.set()
        server.shutdown()


@pytest.fixture
def submit(smtp, settings, api, curator, reviewer):
    settings.SENDS_EMAIL, settings.EMAIL_BACKEND = True, "django.core.mail.backends.smtp.EmailBackend"
    (settings.EMAIL_HOST, settings.EMAIL_PORT), settings.EMAIL_TIMEOUT = smtp.server_address, 2 * PATIENCE
    User.objects.filter(pk=reviewer.pk).update(email="reviewer@example.org")

    def submit():
        made = api(curator).post("/api/v1/changes/", {"title": "A scan", "operations": [op("add", "scan P14 lab")]})
        assert api(curator).post(f"/api/v1/changes/{made.json()['id']}/submit/").json()["state"] == "submitted"

    return submit


def test_without_a_worker_a_step_does_not_wait_for_a_silent_server(smtp, submit):
    submit()
    assert smtp.received.empty() and not Job.objects.filter(kind="mail")
    smtp.awake.set()
    assert "To: reviewer@example.org" in smtp.received.get(timeout=PATIENCE)


def test_mail_that_fails_is_a_job_to_retry(smtp, submit, settings, run_jobs, admin):
    Worker.objects.create(name="worker", heartbeat=timezone.now())
    settings.EMAIL_TIMEOUT = 0.1
    submit()
    run_jobs()
    job = Job.objects.get(kind="mail")
    assert job.state == "failed" and "did not take the mail" in job.error

    smtp.awake.set()
    settings.EMAIL_TIMEOUT = PATIENCE
    jobs.retry(admin, job)
    run_jobs()
    assert Job.objects.get(kind="mail").result == {"sent": 1}
    assert "A scan" in smtp.received.get_nowait() and smtp.received.empty()


def test_a_real_worker_sends_it(smtp, installation):
    smtp.awake.set()
    installation.environment["PROVENANCE_EMAIL_URL"] = f"smtp://127.0.0.1:{smtp.server_address[1]}"
    installation.run("adduser", "rita", "--role", "reviewer", "--email", "rita@example.org")
    token = installation.add_user("carl", "curator")
    installation.serve()
    waiting = "import time\nfrom provenance_app.models import Worker\nwhile not Worker.alive(): time.sleep(0.1)"
    installation.run("shell", "-c", waiting)

    _, made = installation.request("/api/v1/changes/", {"title": "A scan", "operations": [op("add", "a P14 b")]}, token)
    assert installation.request(f"/api/v1/changes/{made['id']}/submit/", {}, token)[0] == 200

    assert "To: rita@example.org" in smtp.received.get(timeout=PATIENCE)
    counting = "from provenance_app.models import Job\nprint(Job.objects.get(kind='mail').attempt)"
    assert installation.run("shell", "-c", counting).stdout.split()[-1] == "1"
