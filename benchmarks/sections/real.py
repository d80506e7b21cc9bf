"""The space of the four policies on the museums' data."""

import os
from collections.abc import Iterator
from pathlib import Path

from ..bench import Bench
from ..child import ROOT
from ..measuring import Json
from ..product import Product
from ..wording import NOT_RUN, growth, size, table

_FILES = {
    "bm-researchspace": "*.trig",
    "centraal-museum": "*.ttl",
    "chad-objects": "*.ttl",
    "chad-process": "*.ttl",
    "linkedart-examples": "*.json",
}
_POLICIES = ("rules", "rdfs", "all")


def measure(bench: Bench) -> Json:
    folder = Path(os.environ.get("PROVENANCE_TEST_DATA", ROOT.parent / "shared" / "data")).resolve()
    files = {name: sorted((folder / name).rglob(pattern)) for name, pattern in _FILES.items()}
    return {
        name: _policies(Product.importing(bench.path(), *paths)) if paths else None for name, paths in files.items()
    }


def _policies(product: Product) -> Json:
    with product.serving() as client:
        closures = {policy: client.store_closure(policy) for policy in _POLICIES}
    product.command("verify")
    sizes = {policy: {"facts": one["facts"], "bytes": one["bytes"]} for policy, one in closures.items()}
    return {"explicit": closures["all"]["explicit"], "disk": product.imported["disk"], **sizes}


def report(figures: Json) -> Iterator[str]:
    def cells(found: Json) -> Iterator[str]:
        yield f"{found['explicit']:,}; {size(found['disk'])}"
        for closure in (found[policy] for policy in _POLICIES):
            yield f"{closure['facts']:,} ({growth(closure['facts'], found['explicit'])}); {size(closure['bytes'])}"

    rows = [[name, *(cells(found) if found else [NOT_RUN] * 4)] for name, found in figures.items()]
    paper = ["the paper's 3D-COFORM", "150,434", "", "310,919 (+106%)", "327,452 (+118%)"]
    yield table(["data", "`none`", *(f"`{policy}`" for policy in _POLICIES)], [*rows, paper])
