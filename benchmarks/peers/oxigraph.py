"""Bare Oxigraph, on disk."""

import time
from pathlib import Path
from statistics import median
from typing import Any

from pyoxigraph import NamedNode, Quad, RdfFormat, Store

from ..data.terms import CARRIED_OUT_BY, CRM, PART_OF
from ..measuring import Json, agree, each, timed

WHO = f"SELECT DISTINCT ?actor {{ <%s> <{PART_OF}>*/<{CARRIED_OUT_BY}> ?actor }}"
_CONTENT = "(P46_is_composed_of|P106_is_composed_of|P148_has_component|P128_carries)*"
_MAKING = f"{_CONTENT}/(^P92_brought_into_existence|^P31_has_modified)/P9_consists_of*"
_PATHS = {
    "by_actor": f"{_MAKING}/P14_carried_out_by/(^P107_has_current_or_former_member)*",
    "made_of": f"({_CONTENT}/P45_consists_of|{_MAKING}/P126_employed)/(P127_has_broader_term|skos:broader)*",
    "located_in": "(^P46_is_composed_of|^P106_is_composed_of|^P148_has_component)*"
    "/(P53_has_former_or_current_location|P54_has_current_permanent_location)/P89_falls_within*",
}
_PREFIXES = {"crm": CRM, "skos": "http://www.w3.org/2004/02/skos/core#"}
_SEARCH_SECONDS = 5


def _column(store: Store, query: str) -> list[str]:
    rows: Any = store.query(query, prefixes=_PREFIXES)
    return sorted(row[0].value for row in rows)


def load(file: str, folder: str, graph: str | None = None) -> Json:
    start, store = time.perf_counter(), Store(folder)
    store.bulk_load(path=file, format=RdfFormat.N_TRIPLES, to_graph=NamedNode(graph) if graph else None)
    store.flush()
    return {"seconds": time.perf_counter() - start, "statements": len(store)}


def _compacted(folder: str) -> Store:
    store = Store(folder)
    store.optimize()
    return store


def who(folder: str, activities: list[str]) -> Json:
    store = _compacted(folder)
    seconds, answers = each(lambda activity: _column(store, WHO % activity), activities)
    return {"seconds": seconds, "answers": answers}


def commit(folder: str, activities: list[str]) -> Json:
    """A write, a checkpoint, and a read from the checkpoint."""
    store, prop = Store(folder), NamedNode(CARRIED_OUT_BY)

    def write(number: int) -> bool:
        quad, checkpoint = Quad(NamedNode(activities[number]), prop, NamedNode(f"urn:actor:{number}")), Path(folder)
        checkpoint = checkpoint.with_suffix(f".checkpoint{number}")
        store.add(quad)
        store.backup(checkpoint)
        return quad in Store.read_only(str(checkpoint))

    seconds, answers = each(write, range(len(activities)))
    agree("Whether Oxigraph's checkpoints have its writes", all(answers), True)
    return {"seconds": seconds}


def search(folder: str, relation: str, values: list[str]) -> Json:
    """It stops early where the queries are slow."""
    store, path, runs = _compacted(folder), _PATHS[relation].replace("P", "crm:P"), list[tuple[float, list[str]]]()
    for value in values:
        runs.append(timed(_column, store, f"SELECT DISTINCT ?thing {{ ?thing {path} <{value}> }}"))
        if sum(seconds for seconds, _ in runs) > _SEARCH_SECONDS:
            break
    return {"seconds": median(seconds for seconds, _ in runs), "answers": [answer for _, answer in runs]}
