import errno
import os
import socket
import time
from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser
from django.db import connections

from ...actions.accounts import FIRST_ADMIN, add_first_admin
from ...actions.import_files import load_demo
from ...models import KnowledgeBase, User
from ...vocabulary.refusal import Refusal
from ..base import ProductCommand, progress
from ..services import queue_and_worker, web_server
from ..supervisor import supervise

_EVERY_ADDRESS = ("0.0.0.0", "::")
_PORT_SECONDS = 3


class Command(ProductCommand):
    help = "Sets up whatever is missing, and serves the pages and the API."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
        parser.add_argument("--port", type=int, default=8000, help="default: %(default)s")
        parser.add_argument("--demo", action="store_true", help="load the demo into an empty knowledge base")
        parser.add_argument("--no-worker", action="store_true", help="start no worker for background jobs")

    def handle(self, *args: Any, host: str, port: int, demo: bool, no_worker: bool, **options: Any) -> None:
        listener, helpers = _listen(host, port), queue_and_worker(with_worker=not no_worker)
        shown = "127.0.0.1" if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
        operator = User.objects.operator()
        if demo and load_demo(operator):
            self.stdout.write("Loaded the demo.")
        with progress() as bar:
            bar.add_task("Bringing this machine's snapshot up to date")
            KnowledgeBase.latest()
        if password := add_first_admin(operator):
            self.stdout.write("Made the first admin. This is the only time that its password is shown.\n")
            self.stdout.write(f"  Username: {FIRST_ADMIN}\n  Password: {password}")
        connections.close_all()
        self.stdout.write(f"Data is kept in {settings.DATA_DIR}")
        self.stdout.write(f"Open http://{shown}:{listener.getsockname()[1]}/ (Ctrl-C stops the server)")
        self.stdout.flush()
        environment = {**os.environ, "PROVENANCE_ALLOWED_HOSTS": ",".join([*settings.ALLOWED_HOSTS, shown])}
        supervise([*helpers, web_server(listener, environment)])


def _bind(host: str, port: int) -> socket.socket:
    """Waits a little for the port, which the processes of a killed server hold until they have noticed."""
    deadline = time.monotonic() + _PORT_SECONDS
    while True:
        try:
            return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
        except OSError as error:
            if error.errno != errno.EADDRINUSE or time.monotonic() > deadline:
                raise
        time.sleep(0.1)


def _listen(host: str, port: int) -> socket.socket:
    try:
        listener = _bind(host, port)
    except (OSError, OverflowError) as error:
        raise Refusal(f"Cannot listen on {host}, port {port}: {error}. Choose another --host or --port.") from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # Also for connections made before gunicorn is up.
    return listener
