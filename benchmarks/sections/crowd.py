"""Twenty users reading while two commit."""

import random
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException

import numpy as np

from ..bench import Bench
from ..client import Client
from ..data.hierarchies import Removal
from ..measuring import Failure, Json, agree, timed
from ..wording import duration, size, table

_READERS, _WRITERS, _SECONDS = 20, 2, 30


def measure(bench: Bench) -> Json:
    data, seconds = bench.hierarchies(), bench.scaled(_SECONDS, 3)
    product, removals, activities = bench.editable(data.file), data.removals(300), data.activities(100_000)
    edited = {removal.actor for removal in removals}
    times, errors = defaultdict[str, list[float]](list), list[str]()

    def read(client: Client, rng: random.Random) -> None:
        activity = rng.choice(activities)
        if rng.random() < 0.2:
            times["entity page"].append(timed(client.page, activity)[0])
            return
        taken, actors = timed(client.who, activity)
        times["“who?”"].append(taken)
        expected = set(data.who(activity))
        agree(f"Who carried out {activity}", set(actors), expected - (edited - set(actors)))

    def keep_reading(client: Client, rng: random.Random) -> None:
        while time.monotonic() < end:
            try:
                read(client, rng)
            except (Failure, OSError, HTTPException) as error:
                errors.append(repr(error))

    def keep_writing(client: Client, own: list[Removal]) -> None:
        for removal in own:
            if time.monotonic() > end:
                return
            drafting, draft = timed(client.draft, removal.operation("contract"))
            times["draft"].append(drafting)
            times["commit"].append(timed(client.commit, draft)[0])
            agree("Whether a removed actor is still read", removal.actor in client.who(removal.activity), False)

    with product.serving(), ThreadPoolExecutor(_READERS + _WRITERS) as pool:
        users = product.users(_READERS + _WRITERS)
        with product.peak() as peak:
            end = time.monotonic() + seconds
            work = [pool.submit(keep_reading, users[n], random.Random(n)) for n in range(_READERS)]
            work += [pool.submit(keep_writing, users[_READERS + n], removals[n::_WRITERS]) for n in range(_WRITERS)]
            for one in work:
                one.result()
        if errors:
            raise Failure(f"{len(errors)} reads failed. The first: {errors[0]}")
    spread = {
        kind: [len(all_), *np.percentile(all_, [50, 95, 99, 100]).tolist()] for kind, all_ in sorted(times.items())
    }
    return {"links": data.links, "seconds": seconds, "memory": peak.bytes, "errors": len(errors), "requests": spread}


def report(figures: Json) -> Iterator[str]:
    rows = ([kind, count, *map(duration, spread)] for kind, (count, *spread) in figures["requests"].items())
    yield table(["request", "count", "median", "95th percentile", "99th", "slowest"], rows)
    yield (
        f"In {figures['seconds']} s at {figures['links']:,} links there were {figures['errors']} errors or wrong "
        f"answers, and the server's memory peaked at {size(figures['memory'])}."
    )
