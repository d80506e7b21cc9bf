"""A TCP relay, which makes a service go away for one test while it stays up for everybody else."""

import select
import socket
import threading
from contextlib import suppress
from urllib.parse import urlsplit


class Relay:
    def __init__(self, url, default_port):
        parts = urlsplit(url)
        self._target = parts.hostname, parts.port or default_port
        self._listener = socket.create_server(("127.0.0.1", 0))
        login = "".join(parts.netloc.rpartition("@")[:2])
        self.url = parts._replace(netloc=f"{login}127.0.0.1:{self._listener.getsockname()[1]}").geturl()
        self.is_up = True
        self.cut_at = None
        """Bytes that take the service away as soon as a client sends them, and never reach it."""
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with suppress(OSError):
            while True:
                threading.Thread(target=self._carry, args=[self._listener.accept()[0]], daemon=True).start()

    def _carry(self, client):
        with suppress(OSError), client, socket.create_connection(self._target) as service:
            for end in client, service:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while self.is_up:
                for end in select.select([client, service], [], [], 0.05)[0]:
                    data = end.recv(2**16)
                    if end is client and self.cut_at and self.cut_at in data:
                        self.is_up, self.cut_at = False, None
                    if not (data and self.is_up):
                        return
                    (service if end is client else client).sendall(data)

    def close(self):
        self.is_up = False
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()
