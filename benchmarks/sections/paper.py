"""The paper's experiments on synthetic data, with statements only and with the stored closure."""

import shutil
from collections.abc import Callable, Iterator
from statistics import mean

from .. import probes
from ..bench import Bench
from ..chart import Chart
from ..measuring import Json
from ..wording import duration, figure, growth, size, table

_SIZES = (200_000, 600_000, 1_000_000)
_PAPER_GROWTH = {3: "+218%", 4: "+435%", 6: "+648%"}
_PAPER_MS = {"who": (3.5, 2), "disassociate": (5, 15), "contract": (26, 17.5)}
_KINDS = ("disassociate", "contract")
_SIDES = {"none": "statements only", "rules": "stored closure"}
_EDITS = 9


def measure(bench: Bench) -> Json:
    return {"runs": [_run(bench, links, depth) for depth in _PAPER_GROWTH for links in _SIZES]}


def _run(bench: Bench, links: int, depth: int) -> Json:
    data = bench.hierarchies(links, depth)
    product, activities, removals = (
        bench.editable(data.file),
        data.activities(probes.QUESTIONS),
        data.removals(4 * _EDITS),
    )
    found: Json = {"none": {"who": probes.who_inside(product, data, activities)}, "rules": {}}
    with product.serving() as client:
        # The closure comes first, so that it is built from the data as generated.
        found["build"] = probes.closure_job(product, data, is_stored=True)
        found["rules"]["who"] = probes.who_inside(product, data, activities, "who_from_closure")
        lost = 0
        for number, kind in enumerate(_KINDS):
            found["rules"][kind] = probes.remove(product, client, kind, removals[number::4])["whole"]
            lost += probes.facts_lost(kind, removals[number::4])
        probes.check_closure(client.api("closure/"), data, lost)
        client.store_closure("none")
        for number, kind in enumerate(_KINDS, 2):
            found["none"][kind] = probes.remove(product, client, kind, removals[number::4])["whole"]
    shutil.rmtree(product.folder)
    space = {"statements": data.statements, "facts": sum(data.closure.values()), "disk": product.imported["disk"]}
    return {"links": bench.scaled(links), "depth": depth, **space, **found}


def report(figures: Json) -> Iterator[str | Chart]:
    runs = figures["runs"]
    most = max(run["links"] for run in runs)
    yield table(
        ["depth", "links", "statements", "closure's facts", "growth", "paper", "data folder", "closure", "to build"],
        (
            [
                *(r["depth"], r["links"], r["statements"], r["facts"], growth(r["facts"], r["statements"])),
                _PAPER_GROWTH[r["depth"]] if r["links"] == most else "",
                *(size(r["disk"]), size(r["build"]["bytes"]), duration(r["build"]["seconds"])),
            ]
            for r in runs
        ),
    )
    yield _chart(runs, "space", "Millions of facts", lambda r, s: r["facts" if s == "rules" else "statements"] / 1e6)
    yield "Times, with statements only / with the stored closure:"
    rows = [[r["depth"], r["links"], *(_pair(r["none"][k], r["rules"][k]) for k in _PAPER_MS)] for r in runs]
    paper = ["paper", "", *(_pair(none / 1000, rules / 1000) for none, rules in _PAPER_MS.values())]
    yield table(["depth", "links", "“who?”", *_KINDS], [*rows, paper])
    for kind in _PAPER_MS:
        title = "“Who?”" if kind == "who" else kind.title()
        yield _chart(runs, kind, f"{title}, in milliseconds", lambda r, side, kind=kind: r[side][kind] * 1000)
    yield from _conclusion(runs, [run for run in runs if run["links"] == most])


def _pair(none: float, rules: float) -> str:
    return f"{duration(none)} / {duration(rules)}"


def _chart(runs: list[Json], name: str, title: str, value: Callable[..., float]) -> Chart:
    lines = {
        f"depth {depth}, {words}": [(run["links"], value(run, side)) for run in runs if run["depth"] == depth]
        for depth in _PAPER_GROWTH
        for side, words in _SIDES.items()
    }
    return Chart(name, title, lines)


def _conclusion(runs: list[Json], largest: list[Json]) -> Iterator[str]:
    none, rules = ({kind: mean(run[side][kind] for run in runs) for kind in _PAPER_MS} for side in _SIDES)
    times = [run["facts"] / run["statements"] for run in largest]
    extra, build = none["who"] - rules["who"], max(run["build"]["seconds"] for run in runs)
    is_larger, is_cheap = min(times) >= 2, extra <= 0.0015
    claims = [
        ("the closure at least doubles the facts", ", ".join(f"{figure(one)}×" for one in times), is_larger),
        ("it grows with depth", "as above", times == sorted(times)),
        ("inferring adds little to a query (there, 1.5 ms)", _pair(none["who"], rules["who"]), is_cheap),
        *(
            (claim, _pair(none[kind], rules[kind]), (none[kind] < rules[kind]) == (kind == "disassociate"))
            for kind, claim in zip(
                _KINDS, ["disassociating is slower with it", "contracting is faster with it"], strict=True
            )
        ),
        ("building it takes hours (there, up to 3.5)", f"up to {duration(build)}", build >= 3600),
    ]
    yield table(["the paper finds that", "here", "holds"], ([*row, "yes" if holds else "no"] for *row, holds in claims))
    yield (
        "The paper concludes that storing statements only saves much space at little cost to queries. "
        f"By the first and third rows, that **{'holds' if is_larger and is_cheap else 'does not hold'}** here."
    )
