"""Ten million links beside one million, and what follows for the British Museum's 200 million triples."""

from collections.abc import Callable, Iterator
from math import log

from .. import probes
from ..bench import MILLION, Bench
from ..measuring import Json
from ..wording import TARGETS, at_most, duration, size, table

_MUSEUM = 200_000_000
_SLACK = 1.3
"""The allowance for noise and for deeper indexes."""
_SERVER_MEMORY = 64e9
_ROWS: dict[str, tuple[str, Callable[[float], str], bool]] = {
    "import": ("import", duration, True),
    "import_memory": ("import, memory", size, True),
    "disk": ("data folder", size, True),
    "who": ("“who?” through `facts/`", duration, False),
    "preview": ("preview of a contraction", duration, False),
    "reading_memory": ("reading and previewing, memory", size, False),
    "closure": ("`rules` closure job", duration, True),
    "closure_memory": ("`rules` closure job, memory", size, True),
}
"""For each figure: its name, its unit, and whether the work itself grows with the data."""


def measure(bench: Bench) -> Json:
    return {"million": _run(bench, MILLION), "ten": _run(bench, 10 * MILLION)}


def _run(bench: Bench, links: int) -> Json:
    data = bench.hierarchies(links)
    product = bench.imported(data.file)
    found = {"statements": data.statements, "import": product.imported["seconds"], "disk": product.imported["disk"]}
    with product.serving() as client:
        found["who"] = probes.who_over_http(client, data, data.activities(probes.QUESTIONS))
        [found["preview"]] = probes.preview_contractions((client, data))
        found["reading_memory"] = product.peak().before
        job = probes.closure_job(product, data, is_stored=False)
    memory = {"import_memory": product.imported["memory"], "closure_memory": job["memory"]}
    return {**found, "closure": job["seconds"], **memory}


def report(figures: Json) -> Iterator[str]:
    small, large = figures["million"], figures["ten"]
    times, further = large["statements"] / small["statements"], _MUSEUM / large["statements"]
    yield f"At {large['statements']:,} statements, against {small['statements']:,}:"
    yield table(
        TARGETS,
        (
            at_most(name, large[key], "the smaller", small[key], _SLACK * (times if grows else 1), unit)
            for key, (name, unit, grows) in _ROWS.items()
        ),
    )

    def extended(key: str) -> float:
        """Along the line through the two runs; along their power law where that is steeper or the work is fixed."""
        ratio = max(1, large[key] / small[key])
        if ratio > times or not _ROWS[key][2]:
            return float(large[key] * further ** log(ratio, times))
        return float(large[key] + max(0, large[key] - small[key]) * (further - 1) * times / (times - 1))

    yield f"Extrapolated, not measured, to the British Museum's {_MUSEUM:,} triples:"
    yield table(["work", "would need"], ([name, unit(extended(key))] for key, (name, unit, _) in _ROWS.items()))
    need, name = max((extended(key), name) for key, (name, _, _) in _ROWS.items() if key.endswith("memory"))
    outcome = "would give way first" if need > _SERVER_MEMORY else "would come nearest to the limit, and still fit"
    yield f"On a server with {size(_SERVER_MEMORY)}, {name.removesuffix(', memory')} {outcome}: it needs {size(need)}."
