"""The product beside its peers, at a million links."""

from collections.abc import Iterator
from importlib.metadata import version
from importlib.util import find_spec

from .. import child, probes
from ..bench import MILLION, Bench
from ..data.hierarchies import Hierarchies
from ..measuring import Json, agree
from ..peers import virtuoso
from ..wording import TARGETS, at_most, duration, faster, size, table

_COMMITS = 15
_ENGINES = {"Nemo": ("nemo", "nmo_python", "nemo-python"), "DuckDB": ("duck", "duckdb", "duckdb")}


def measure(bench: Bench) -> Json:
    data = bench.hierarchies()
    activities = data.activities(probes.QUESTIONS)
    return {"links": data.links, "ours": _ours(bench, data, activities), **_theirs(bench, data, activities)}


def _ours(bench: Bench, data: Hierarchies, activities: list[str]) -> Json:
    tenth = bench.hierarchies(MILLION // 10)
    product, removals = bench.editable(data.file), data.removals(2 * _COMMITS)
    found: Json = {"import": product.imported, "who": probes.who_inside(product, data, activities)}
    with product.serving() as client:
        found["who_http"] = probes.who_over_http(client, data, activities)
        with bench.imported(tenth.file).serving() as smaller:
            probes.who_over_http(smaller, tenth, tenth.activities(probes.QUESTIONS))  # So that both are as warm.
            found["preview"], found["preview_tenth"] = probes.preview_contractions((client, data), (smaller, tenth))
        found["commit"] = probes.remove(product, client, "contract", removals[::2])["commit"]
        lost = probes.facts_lost("contract", removals[::2])
        found["closure"] = probes.closure_job(product, data, is_stored=False, lost=lost)
        found["stored"] = probes.closure_job(product, data, is_stored=True, lost=lost)
        found["update"] = probes.remove(product, client, "contract", removals[1::2])["update"]
        probes.check_closure(client.api("closure/"), data, probes.facts_lost("contract", removals))
    return found


def _theirs(bench: Bench, data: Hierarchies, activities: list[str]) -> Json:
    store, expected = bench.path(), list(map(data.who, activities))
    found: Json = {"load": child.call("peers.oxigraph.load", data.file, store)}
    found["load_named"] = child.call("peers.oxigraph.load", data.file, bench.path(), "urn:source")
    agree("Oxigraph's statements", found["load"]["statements"], data.statements)
    found["Oxigraph"] = child.call("peers.oxigraph.who", store, activities)
    agree("who, by Oxigraph", found["Oxigraph"].pop("answers"), expected)
    found["commit"] = child.call("peers.oxigraph.commit", store, activities[:_COMMITS])
    found["versions"] = {"Oxigraph": version("pyoxigraph")}
    if virtuoso.is_installed():
        found["Virtuoso"] = virtuoso.who(data.file, bench.path(), activities)
        agree("who, by Virtuoso", found["Virtuoso"].pop("answers"), expected)
        found["versions"]["Virtuoso"] = found["Virtuoso"].pop("version")
    for name, (ours, module, package) in _ENGINES.items():
        if find_spec(module):
            found[name] = child.call(f"peers.{ours}.closure", data.file)
            agree(f"{name}'s closure", found[name]["counts"], data.closure)
            found["versions"][name] = version(package)
    return found


def report(figures: Json) -> Iterator[str]:
    def of(peer: str, what: str = "seconds") -> float | None:
        return figures[peer][what] if peer in figures else None

    ours, closure = figures["ours"], figures["ours"]["closure"]
    recomputing = [(figures[name]["recomputing"], name) for name in _ENGINES if name in figures]
    quickest, engine = min(recomputing) if recomputing else (None, "a peer")
    yield f"At {figures['links']:,} part-of links, depth 6:"
    rows = [
        at_most("“who?” in process", ours["who"], "Oxigraph's path query", of("Oxigraph"), 1),
        at_most("“who?” through `facts/`", ours["who_http"], "Virtuoso over HTTP", of("Virtuoso"), 2),
        faster("preview of a contraction", ours["preview"], f"{engine} recomputing", quickest, 100),
        at_most("preview of a contraction", ours["preview"], "a tenth of the size", ours["preview_tenth"], 1.3),
        at_most("commit, until readable", ours["commit"], "Oxigraph's write and checkpoint", of("commit"), 2),
        at_most("import, until readable", ours["import"]["seconds"], "Oxigraph's bulk load", of("load"), 1.5),
        at_most("import, memory", ours["import"]["memory"], "the limit", 1.5e9, 1, size),
        at_most("`rules` closure job", closure["seconds"], "Nemo", of("Nemo"), 0.5),
        at_most("`rules` closure job", closure["seconds"], "DuckDB", of("DuckDB"), 1),
        at_most("`rules` closure job, memory", closure["memory"], "DuckDB", of("DuckDB", "memory"), 0.5, size),
        faster("updating the stored closure", ours["update"], "rebuilding it", ours["stored"]["seconds"], 100),
    ]
    yield table(TARGETS, rows)
    yield (
        f"Building and storing the closure takes {duration(ours['stored']['seconds'])}. The server held "
        f"{size(closure['idle'])} of the job's memory before it began. Oxigraph's bulk load is into the default graph; "
        f"into a named graph, as a source needs, it takes {duration(figures['load_named']['seconds'])}. "
        f"Peers: {', '.join(f'{name} {number}' for name, number in figures['versions'].items())}."
    )
