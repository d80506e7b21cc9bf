"""Previews of every kind of schema update, strict and forced."""

from collections.abc import Iterator
from statistics import median

from ..bench import Bench
from ..client import Client
from ..data import schemas
from ..data.terms import EX, LABEL, operation, write
from ..measuring import Json, agree, timed
from ..wording import duration, table, verdict

_PAPER = ((1, 1), (1, 5), (5, 1), (5, 5))
_INTERACTIVE = 1.0


def measure(bench: Bench) -> Json:
    root = max(6, round(50 * bench.scale**0.5))
    found = {}
    for instances, levels in (*_PAPER, (bench.scaled(500, 6), 5), (root, root)):
        file = write(bench.path(".nt"), schemas.generate(instances, levels))
        with bench.imported(file).serving() as client:
            client.preview(operation("add", EX + "first", LABEL, '"Loads the code and the schema"'))
            updates = schemas.updates(levels)
            found[f"({instances}, {levels})"] = {name: _both(client, name, ops) for name, ops in updates.items()}
    return found


def _both(client: Client, name: str, operations: list[Json]) -> Json:
    strict, refusable = _preview(client, operations)
    forced, effects = _preview(client, [{**one, "force": True} for one in operations])
    agree(f"The refusal to {name} by force", effects.get("refusal"), None)
    agree(f"Whether to {name} changes a statement", bool(effects["removed"] or effects["added"]), True)
    if "refusal" not in refusable:
        agree(f"To {name} by force, where none is needed", effects["counts"], refusable["counts"])
    return {"strict": strict, "forced": forced, "refused": "refusal" in refusable, "counts": effects["counts"]}


def _preview(client: Client, operations: list[Json]) -> tuple[float, Json]:
    runs = [timed(client.preview, *operations)]
    if runs[0][0] < _INTERACTIVE / 2:  # The result of a slow one may be kept, which would flatter a repeat.
        runs += [timed(client.preview, *operations) for _ in range(2)]
    return median(seconds for seconds, _ in runs), runs[0][1]


def report(figures: Json) -> Iterator[str]:
    def cell(run: Json | None) -> str:
        if run is None:
            return "no such link"
        return f"{run['strict'] * 1000:,.0f}{'†' if run['refused'] else ''} / {run['forced'] * 1000:,.0f}"

    names = max(figures.values(), key=len)
    yield "Milliseconds, strict / forced, by (I, S). † marks a strict update that is refused."
    yield table(["update", *figures], ([name, *(cell(runs.get(name)) for runs in figures.values())] for name in names))
    rows = []
    for shape, runs in figures.items():
        seconds, name = max((max(run["strict"], run["forced"]), name) for name, run in runs.items())
        rows.append([shape, name, duration(seconds), verdict(seconds <= _INTERACTIVE)])
    yield table(["(I, S)", "slowest update", "time", f"within {duration(_INTERACTIVE)}"], rows)
