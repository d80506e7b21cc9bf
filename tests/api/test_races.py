from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from tests.knowledge import op


def test_races_across_processes(each_installation):
    """One test, since setting up a server is most of the work."""
    site = each_installation
    site.environment["PROVENANCE_WEB_PROCESSES"] = "2"
    author, *reviewers = (site.add_user(name, "reviewer") for name in ("ann", "ben", "cas"))
    site.serve("--no-worker")

    def submitted(text):
        _, change = site.request("/api/v1/changes/", {"title": text, "operations": [op("add", text)]}, author)
        path = f"/api/v1/changes/{change['id']}/"
        assert site.request(f"{path}submit/", {}, author)[0] == 200
        return path, {"fingerprint": change["effects"]["fingerprint"]}

    def race(requests):
        barrier = Barrier(len(requests))

        def send(request):
            barrier.wait()
            return site.request(*request)[0]

        with ThreadPoolExecutor(len(requests)) as pool:
            return sorted(pool.map(send, requests))

    def revisions():
        return site.request("/api/v1/revisions/", token=author)[1]["count"]

    for number in range(1, 4):
        path, body = submitted(f"scan{number} P14 lab")
        clicks = [*((f"{path}approve/", body, token) for token in reviewers), (f"{path}commit/", body, author)]
        assert race(clicks * 2) == [200] + [409] * 5, site.log
        assert revisions() == number
        assert len(site.request(path, token=author)[1]["comments"]) == 2

    unrelated = [submitted(f"sale{number} P14 dealer{number}") for number in range(6)]
    assert race([(f"{path}approve/", body, reviewers[0]) for path, body in unrelated]) == [200] * 6, site.log
    assert revisions() == 9

    halves_of_a_cycle = [submitted("one P9 two"), submitted("two P9 one")]
    assert race([(f"{path}approve/", body, reviewers[0]) for path, body in halves_of_a_cycle]) == [200, 409]

    path, body = submitted("print P14 lab")
    assert race([(f"{path}approve/", body, reviewers[0]), (f"{path}withdraw/", {}, author)]) == [200, 409]
    assert revisions() == 10 + (site.request(path, token=author)[1]["state"] == "committed")
    assert "Traceback" not in site.log
