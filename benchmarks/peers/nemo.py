"""The `rules` closure by Nemo, a Datalog engine."""

import json
import time

import nmo_python

from ..data.terms import CARRIED_OUT_BY, PART_OF
from ..measuring import Json

_PROGRAM = f"""
@import triple :- ntriples{{resource=%s}} .
link(?part, ?whole) :- triple(?part, <{PART_OF}>, ?whole) .
within(?part, ?whole) :- link(?part, ?whole) .
within(?part, ?whole) :- link(?part, ?between), within(?between, ?whole) .
by(?activity, ?actor) :- triple(?activity, <{CARRIED_OUT_BY}>, ?actor) .
by(?part, ?actor) :- link(?part, ?whole), by(?whole, ?actor) .
parts(#count(?part, ?whole)) :- within(?part, ?whole) .
actors(#count(?activity, ?actor)) :- by(?activity, ?actor) .
@output parts .
@output actors .
"""


def closure(file: str) -> Json:
    start = time.perf_counter()
    engine = nmo_python.NemoEngine(nmo_python.load_string(_PROGRAM % json.dumps(file)))
    engine.reason()
    counts = {name: next(iter(engine.result(name)))[0] for name in ("parts", "actors")}
    seconds = time.perf_counter() - start
    return {"seconds": seconds, "recomputing": seconds, "counts": counts}
