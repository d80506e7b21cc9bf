"""One user's keep-alive HTTP connection to a server on loopback."""

import json
import time
from http.client import HTTPConnection
from urllib.parse import urlencode

from .data.terms import CARRIED_OUT_BY
from .measuring import Failure, Json

_LONGEST_JOB = 1800


class Client:
    def __init__(self, port: int, headers: dict[str, str]) -> None:
        self.port, self.headers = port, headers
        self._connection, self._used = HTTPConnection("127.0.0.1", port, timeout=300), 0.0

    def close(self) -> None:
        self._connection.close()

    def request(self, path: str, body: Json | None = None) -> tuple[int, bytes]:
        if time.monotonic() - self._used > 1:  # Servers drop idle connections.
            self._connection.close()
        self._used = 0.0
        if body is None:
            self._connection.request("GET", path, headers=self.headers)
        else:
            headers = {**self.headers, "Content-Type": "application/json"}
            self._connection.request("POST", path, json.dumps(body).encode(), headers)
        response = self._connection.getresponse()
        content, self._used = response.read(), time.monotonic()
        return response.status, content

    def fetch(self, path: str, body: Json | None = None, **query: object) -> bytes:
        status, content = self.request(f"{path}?{urlencode(query)}", body)
        if status >= 300:
            raise Failure(f"{path} {query} answered {status}: {content[:500]!r}")
        return content

    def api(self, path: str, body: Json | None = None, **query: object) -> Json:
        return dict(json.loads(self.fetch(f"/api/v1/{path}", body, **query)))

    def finished(self, job: Json) -> Json:
        """The job's result."""
        deadline = time.monotonic() + _LONGEST_JOB
        while job["state"] in ("queued", "running") and time.monotonic() < deadline:
            time.sleep(0.05)
            job = self.api(f"jobs/{job['id']}/")
        if job["state"] != "done":
            raise Failure(f"The job “{job['title']}” is {job['state']}: {job['error']}")
        return dict(job["result"])

    def who(self, activity: str) -> list[str]:
        return sorted(f["object"] for f in self.api("facts/", subject=activity, predicate=CARRIED_OUT_BY)["results"])

    def page(self, entity: str) -> str:
        return self.fetch("/entity/", iri=entity).decode()

    def preview(self, *operations: Json) -> Json:
        """The effects, after waiting for their job if they are large; or the `refusal`."""
        status, content = self.request("/api/v1/previews/", {"operations": operations})
        if status == 202:
            self.finished(json.loads(content))
            status, content = self.request("/api/v1/previews/", {"operations": operations})
        if status not in (200, 400):
            raise Failure(f"A preview answered {status}: {content[:500]!r}")
        return json.loads(content) if status == 200 else {"refusal": content.decode()}

    def draft(self, operation: Json) -> Json:
        return self.api("changes/", {"title": "A benchmark", "operations": [operation]})

    def commit(self, draft: Json) -> Json:
        return self.api(f"changes/{draft['id']}/commit/", {"fingerprint": draft["effects"]["fingerprint"]})

    def store_closure(self, policy: str) -> Json:
        return self.finished(self.api("closure/", {"policy": policy}))
