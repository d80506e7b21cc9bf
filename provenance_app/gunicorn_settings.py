"""Settings for the gunicorn that `serve` starts."""

import os

from . import environment

workers = int(environment.number("PROVENANCE_WEB_PROCESSES", min(os.cpu_count() or 1, 4))) or 1
worker_class = "gthread"
threads = 4
preload_app = True  # The processes share the libraries' memory. Stores and connections are opened after the fork.
timeout = 120
graceful_timeout = 5
limit_request_line = 8190
loglevel = "warning"
control_socket_disable = True
