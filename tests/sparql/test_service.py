"""SERVICE is aimed only at a listener that the test has opened."""

import socket
import subprocess
import sys

import pyoxigraph
import pytest

SPELLINGS = [
    "ASK { SERVICE <URL> { ?s ?p ?o } }",
    "ASK{sErViCe#c\nSILENT<URL>{}}",
    "ASK{?s ?p ?o.SERVICESILENT<URL>{}}",
    "ASK{?s ?p 1SERVICE<URL>{}}",
    r"ASK { \u0053ER\U00000056ICE <URL> {} }",
    "PREFIX : <URL> ASK{SERVICE:{}}",
    "PREFIX x: <URL> ASK{FILTER(1<2)SERVICEx:#>\n{}}",
]
UNCHECKED = """
import sys
from provenance_app.store.sparql import child, confinement
if sys.argv[3] == "portable":
    confinement.forbid_sockets = lambda: False
query = f"ASK {{ SERVICE <{sys.argv[2]}> {{ ?s ?p ?o }} }}"
store = child.open_confined(sys.argv[1], query)
print(len(store))
try:
    store.query(query)
except OSError:
    print("no connection")
"""


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        yield f"http://127.0.0.1:{server.getsockname()[1]}/"
        with pytest.raises(BlockingIOError):
            server.accept()


def test_the_keyword_is_refused_and_the_word_is_not(api, viewer, listener):
    client = api(viewer)
    for spelling in SPELLINGS:
        response = client.get("/sparql", {"query": spelling.replace("URL", listener), "infer": "false"})
        assert response.status_code == 400 and "SERVICE is not allowed" in response.json()["detail"], spelling
    harmless = """PREFIX service: <urn:service#> SELECT ?service { # SERVICE
        ?service service:service "a \\" SERVICE", '''it's
        SERVICE''', "x"@service, _:service, <urn:SERVICE> }"""
    assert client.get("/sparql", {"query": harmless, "infer": "false"}).status_code == 200


@pytest.mark.parametrize("way", ["best", "portable"])
def test_an_unchecked_query_reads_the_store_but_cannot_connect(tmp_path, listener, way):
    store = pyoxigraph.Store(str(tmp_path))
    store.bulk_load("<urn:s> <urn:p> <urn:o> .", pyoxigraph.RdfFormat.N_QUADS)
    del store
    done = subprocess.run([sys.executable, "-c", UNCHECKED, tmp_path, listener, way], capture_output=True, timeout=60)
    assert done.stdout == b"1\nno connection\n", done.stderr
