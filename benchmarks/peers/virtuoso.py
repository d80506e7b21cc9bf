"""Virtuoso 7, the paper's store, started on free loopback ports in a folder of its own."""

import json
import re
import shutil
import socket
import subprocess
import time
from pathlib import Path

from .. import child
from ..client import Client
from ..data.terms import CARRIED_OUT_BY, PART_OF
from ..measuring import Failure, Json, each

_GRAPH = "urn:benchmark"
_WHO = f"SELECT DISTINCT ?actor FROM <{_GRAPH}> {{ <%s> <{PART_OF}>* ?whole . ?whole <{CARRIED_OUT_BY}> ?actor }}"
_SETTINGS = """[Database]
DatabaseFile = virtuoso.db
ErrorLogFile = virtuoso.log
TransactionFile = virtuoso.trx
xa_persistent_file = virtuoso.pxa
[Parameters]
ServerPort = 127.0.0.1:{sql}
DisableUnixSocket = 1
DirsAllowed = ., {data}
NumberOfBuffers = 170000
MaxDirtyBuffers = 130000
[HTTPServer]
ServerPort = 127.0.0.1:{http}
ServerThreads = 10
MaxKeepAlives = 10
KeepAliveTimeout = 10
"""


def is_installed() -> bool:
    return bool(shutil.which("virtuoso-t") and shutil.which("isql-vt"))


def who(file: Path, folder: Path, activities: list[str]) -> Json:
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        sql, http = one.getsockname()[1], other.getsockname()[1]
    folder.mkdir()
    (folder / "virtuoso.ini").write_text(_SETTINGS.format(sql=sql, http=http, data=file.parent))
    log = folder / "output"
    with log.open("w") as output:
        server = subprocess.Popen(["virtuoso-t", "+foreground"], cwd=folder, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 120
        while "Server online" not in log.read_text():
            if server.poll() is not None or time.monotonic() > deadline:
                raise Failure(f"Virtuoso did not start:\n{log.read_text()}")
            time.sleep(0.1)
        loading = f"ld_add('{file}', '{_GRAPH}'); rdf_loader_run(); checkpoint;"
        child.run(["isql-vt", f"127.0.0.1:{sql}", "dba", "dba", f"exec={loading}"])  # A new database's own account.
        client = Client(http, {"Accept": "application/sparql-results+json"})

        def ask(activity: str) -> list[str]:
            rows = json.loads(client.fetch("/sparql", query=_WHO % activity))["results"]["bindings"]
            return sorted(row["actor"]["value"] for row in rows)

        seconds, answers = each(ask, activities)
        version = re.search(r"Version (\d+(\.\d+)*)", log.read_text())
        return {"seconds": seconds, "answers": answers, "version": version[1] if version else "7"}
    finally:
        server.kill()
        server.wait()
