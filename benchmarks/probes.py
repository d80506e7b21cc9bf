"""Measurements on the activity hierarchies that several sections take. Each checks its answers."""

from statistics import median

from .client import Client
from .data.hierarchies import Hierarchies, Removal
from .data.terms import CARRIED_OUT_BY, CONSISTS_OF
from .measuring import Json, agree, each, timed
from .product import Product

QUESTIONS = 300
PREVIEWS = 60


def who_inside(product: Product, data: Hierarchies, activities: list[str], function: str = "who") -> float:
    found = product.inside(function, activities)
    agree(f"{function} in process", found["answers"], list(map(data.who, activities)))
    return float(found["seconds"])


def who_over_http(client: Client, data: Hierarchies, activities: list[str]) -> float:
    seconds, answers = each(client.who, activities)
    agree("who over HTTP", answers, list(map(data.who, activities)))
    return seconds


def preview_contractions(*served: tuple[Client, Hierarchies]) -> list[float]:
    """The median on each server. They take turns, so that a slow spell of the machine falls on all alike."""
    runs: list[list[float]] = [[] for _ in served]
    for removals in zip(*(data.removals(PREVIEWS) for _, data in served), strict=False):
        for (client, _), removal, times in zip(served, removals, runs, strict=True):
            seconds, effects = timed(client.preview, removal.operation("contract"))
            removal.check("contract", effects)
            times.append(seconds)
    return list(map(median, runs))


def remove(product: Product, client: Client, kind: str, removals: list[Removal]) -> Json:
    found = product.inside("remove", client.port, client.headers, kind, removals)
    return {name: seconds for name, seconds in found.items() if name != "memory"}


def closure_job(product: Product, data: Hierarchies, *, is_stored: bool, lost: int = 0) -> Json:
    """`lost` is how many carried-out-by facts have been removed since the import."""
    with product.peak() as peak:
        found = product.inside("closure_job", is_stored)
    check_closure(found["result"], data, lost)
    return {"seconds": found["seconds"], "memory": peak.bytes, "idle": peak.before, "bytes": found["result"]["bytes"]}


def check_closure(summary: Json, data: Hierarchies, lost: int) -> None:
    expected = {CONSISTS_OF: data.closure["parts"], CARRIED_OUT_BY: data.closure["actors"] - lost}
    agree("The closure's counts", {prop: summary["by_property"].get(prop, 0) for prop in expected}, expected)
    agree("The closure's size", summary["facts"], sum(expected.values()))


def facts_lost(kind: str, removals: list[Removal]) -> int:
    return sum(len(getattr(removal, kind)) for removal in removals)
