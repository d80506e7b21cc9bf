"""Entity pages, name search and relation search in a collection, and in a tenth of it."""

import random
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .. import child
from ..bench import MILLION, Bench
from ..client import Client
from ..data import collection
from ..data.terms import write
from ..measuring import Json, agree, each, timed
from ..wording import TARGETS, at_most, duration, faster, table

_ASKED = 40


def measure(bench: Bench) -> Json:
    tenth = bench.scaled(MILLION // 10 // collection.STATEMENTS, 5)
    # Each kind of question has its own workshops, so that none finds what another has cached.
    drawn = random.Random(1).sample(range(tenth), min(tenth, 5 * _ASKED))
    asked = {kind: drawn[number::5] for number, kind in enumerate(["page", "name", *collection.RELATIONS])}
    small, whole = (write(bench.path(".nt"), collection.generate(size)) for size in (tenth, 10 * tenth))
    found = {"tenth": _served(bench, small, asked), "whole": _served(bench, whole, asked), "inside": {}, "sparql": {}}
    store = bench.path()
    statements = child.call("peers.oxigraph.load", whole, store)["statements"]
    for relation in collection.RELATIONS:
        values = [collection.value(relation, workshop) for workshop in asked[relation]]
        expected = [collection.things(relation, workshop) for workshop in asked[relation]]
        ours = bench.imported(whole).inside("search", relation, values)
        theirs = child.call("peers.oxigraph.search", store, relation, values)
        agree(f"{relation} in process", ours["answers"], expected)
        agree(f"{relation} by Oxigraph", theirs["answers"], expected[: len(theirs["answers"])])
        found["inside"][relation], found["sparql"][relation] = ours["seconds"], theirs["seconds"]
    return {"statements": statements, **found}


def _served(bench: Bench, file: Path, asked: dict[str, list[int]]) -> Json:
    product, found = bench.imported(file), {}
    with product.serving():
        client = product.users(1)[0]
        found["first_name"] = timed(_found, client, "entities/", "q", "nothing")[0]
        found["page"], pages = each(client.page, [collection.works(workshop)[0] for workshop in asked["page"]])
        for workshop, page in zip(asked["page"], pages, strict=True):
            agree("Whether a work's page names it", collection.word(workshop).title() in page, True)
        found["name"], answers = each(partial(_found, client, "entities/", "q"), map(collection.word, asked["name"]))
        agree("Name search", answers, list(map(collection.works, asked["name"])))
        for relation in collection.RELATIONS:
            values = [collection.value(relation, workshop) for workshop in asked[relation]]
            found[relation], answers = each(partial(_found, client, "search/", relation), values)
            agree(relation, answers, [collection.things(relation, workshop) for workshop in asked[relation]])
    return found


def _found(client: Client, path: str, parameter: str, value: str) -> list[str]:
    return sorted(row["iri"] for row in client.api(path, None, **{parameter: value})["results"])


def report(figures: Json) -> Iterator[str]:
    searches = {relation: f"relation search, `{relation}`" for relation in collection.RELATIONS}
    whole, tenth, inside, sparql = (figures[name] for name in ("whole", "tenth", "inside", "sparql"))
    kinds = {"page": "entity page", "name": "name search", **searches}
    rows = [at_most(name, whole[kind], "a tenth of the size", tenth[kind], 1.5) for kind, name in kinds.items()]
    rows += [faster(f"{n}, in process", inside[r], "SPARQL on Oxigraph", sparql[r], 5) for r, n in searches.items()]
    yield f"At {figures['statements']:,} statements:"
    yield table(TARGETS, rows)
    yield f"The first name search after the import takes {duration(whole['first_name'])}."
