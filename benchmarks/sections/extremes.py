"""A very deep chain and an activity with very many parts, each against a tenth of itself."""

from collections.abc import Iterator

from ..bench import Bench
from ..data.terms import CARRIED_OUT_BY, EX, PART_OF, Triple, operation, write
from ..measuring import Json, agree, each
from ..wording import TARGETS, at_most, table

_SIZES = {"chain": 10_000, "fan": 100_000}
_COPIES = range(3)
"""Each question is asked once of each copy of the shape, so that no answer comes from a cache."""
_LINEAR = 20
"""Ten times the size takes ten times as long if growth is linear, and a hundred times if it is square."""


def measure(bench: Bench) -> Json:
    tenths = {shape: bench.scaled(parts // 10, 2) for shape, parts in _SIZES.items()}
    return {
        shape: {"parts": 10 * tenth, "tenth": _run(bench, shape, tenth), "whole": _run(bench, shape, 10 * tenth)}
        for shape, tenth in tenths.items()
    }


def _generate(shape: str, parts: int) -> Iterator[Triple]:
    for copy in _COPIES:
        yield f"{EX}a{copy}_0", CARRIED_OUT_BY, f"{EX}actor{copy}"
        for number in range(parts):
            yield f"{EX}a{copy}_{number + 1}", PART_OF, f"{EX}a{copy}_{number if shape == 'chain' else 0}"


def _run(bench: Bench, shape: str, parts: int) -> Json:
    product, found = bench.imported(write(bench.path(".nt"), _generate(shape, parts))), {}
    tops, lasts = ([f"{EX}a{copy}_{number}" for copy in _COPIES] for number in (0, parts))
    with product.serving():
        client = product.users(1)[0]
        found["page of the whole"] = each(client.page, tops)[0]
        found["page of the last part"] = each(client.page, lasts)[0]
        agree("Who carried out the last part", list(map(client.who, lasts)), [[f"{EX}actor{n}"] for n in _COPIES])
        for kind in ("disassociate", "contract"):
            removals = [operation(kind, lasts[copy], CARRIED_OUT_BY, f"{EX}actor{copy}") for copy in _COPIES]
            found[f"preview of {kind}"], previews = each(client.preview, removals)
            kept = parts - 1 if (shape, kind) == ("fan", "contract") else 0
            for effects in previews:
                agree(f"The refusal to {kind}", effects.get("refusal"), None)
                counts = effects["counts"]
                agree(
                    f"The statements that {kind} changes in a {shape}", (counts["removed"], counts["added"]), (1, kept)
                )
    return found


def report(figures: Json) -> Iterator[str]:
    names = {"chain": "a chain {:,} deep", "fan": "{:,} parts"}
    rows = (
        at_most(f"{names[shape].format(run['parts'])}: {work}", seconds, "a tenth", run["tenth"][work], _LINEAR)
        for shape, run in figures.items()
        for work, seconds in run["whole"].items()
    )
    yield table(TARGETS, rows)
