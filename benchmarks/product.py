"""The product as its users run it: real commands and a real server, on a data folder of its own."""

import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from . import child
from .client import Client
from .measuring import Failure, Json, Peak, folder_bytes, resident_bytes

_COMMAND = (sys.executable, "-m", "provenance_app")


@dataclass
class Product:
    folder: Path
    token: str = ""
    imported: Json = field(default_factory=dict)
    """What the import took: `seconds`, `memory` and `disk`."""
    _server: int = 0
    _port: int = 0
    _clients: list[Client] = field(default_factory=list)

    @classmethod
    def importing(cls, folder: Path, *files: Path) -> "Product":
        product = cls(folder)
        product.token = product.command("adduser", "bench", "--role", "admin", "--password-stdin")[0]
        product.imported = {**product.command("import", *files)[1], "disk": folder_bytes(folder)}
        return product

    def copy(self, folder: Path) -> "Product":
        shutil.copytree(self.folder, folder, symlinks=True)
        os.sync()  # Or the first commits would wait for the copy to reach the disk.
        return replace(self, folder=folder)

    @property
    def _environment(self) -> dict[str, str]:
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PROVENANCE_", "DJANGO_"))}
        return {**inherited, "PROVENANCE_DATA_DIR": str(self.folder), "PROVENANCE_QUERIES_PER_MINUTE": "1000000"}

    def command(self, *arguments: object) -> tuple[str, Json]:
        return child.run([*_COMMAND, *arguments], self._environment, stdin=os.urandom(16).hex())

    def inside(self, function: str, *arguments: object) -> Json:
        """Calls a function of inside.py on this data folder."""
        return child.call(f"inside.{function}", *arguments, environment=self._environment)

    @contextmanager
    def serving(self) -> Iterator[Client]:
        """An admin's connection to `serve`, with its default processes and its worker."""
        log = self.folder.with_suffix(".log")
        with log.open("w") as output:
            command = [*_COMMAND, "serve", "--port", "0"]
            server = subprocess.Popen(command, cwd=child.ROOT, env=self._environment, stdout=output, stderr=output)
        try:
            deadline = time.monotonic() + 300
            while not (address := re.search(r"Open http://\S+:(\d+)/", log.read_text())):
                if server.poll() is not None or time.monotonic() > deadline:
                    raise Failure(f"The server did not start:\n{log.read_text()}")
                time.sleep(0.05)
            self._server, self._port = server.pid, int(address[1])
            with closing(Client(self._port, {})) as visitor:
                visitor.fetch("/healthz")
            _settle(server.pid)
            self._clients = [Client(self._port, {"Authorization": f"Token {self.token}"})]
            yield self._clients[0]
        except Failure as error:
            raise Failure(f"{error}\n{log.read_text()[-3000:]}") from error
        finally:
            for client in self._clients:  # The server would wait for them.
                client.close()
            server.terminate()
            server.wait()

    def users(self, number: int) -> list[Client]:
        """Reviewers, each logged in to the pages and the API of the running server."""
        self._clients += (Client(self._port, headers) for headers in self.inside("log_in", number)["headers"])
        return self._clients[-number:]

    def peak(self) -> Peak:
        """Of all the processes of the running server."""
        return Peak(self._server)


def _settle(server: int) -> None:
    """Its worker is still starting, and competing for the cores, for as long as its memory grows."""
    before = -1
    while (now := resident_bytes(server)) > before * 1.005:
        before = now
        time.sleep(0.5)
