"""No value in a page's address or form crashes it. PROVENANCE_TEST_DATABASE_URL runs this on PostgreSQL."""

import random
import traceback

from tests.guards.walking import THOROUGH, plant, walk
from tests.shorthand import term

ODD = [
    *(
        "a\0b",
        "",
        "9" * 30,
        "9" * 5000,
        "-1",
        "²",
        '"',
        '"text"@en',
        r'"\ud800"',
        r'"\x"',
        '"a"^^<b>',
        "_:b",
        "[" * 3000,
    ),
    *("[{}]", "urn:nothing", term("P14"), term("E7"), term("a"), term("rdfs:subClassOf"), term("campaign")),
]
EVERYWHERE = ("page", "revision", "change", "download")


def variants(visits):
    """Each parameter of each route, with each odd value and left out."""
    tried = set()
    for visit in sorted(visits, key=lambda visit: -len(visit.query + visit.form)):
        method, route, names = visit.kind
        steps = frozenset(pair for pair in names if pair[1] and pair[0] != "download")
        for part in ("query", "form"):
            given = dict(getattr(visit, part))
            for name in [*given, *(EVERYWHERE if method == "get" and part == "query" else ())]:
                if (key := (method, route, steps, name)) not in tried:
                    tried.add(key)
                    for value in (None, *(ODD if name in given and name not in EVERYWHERE else ODD[:3:2])):
                        pairs = tuple(pair for pair in (given | {name: value}).items() if pair[1] is not None)
                        yield visit._replace(**{part: pairs})


def test_no_page_crashes(kb, admin, browse, run_jobs):
    client, crashes = browse(admin), {}
    visits = [visit for visit, *_ in walk(client, plant(kb, admin, run_jobs), each=1)]
    odd = list(variants(visits))
    random.Random(0).shuffle(odd)
    assert len(odd) > 2000
    for visit in odd if THOROUGH else odd[:200]:
        try:
            response, _ = visit.send(client)
            assert response.status_code != 500
        except Exception as error:
            ours = [frame for frame in traceback.extract_tb(error.__traceback__) if "provenance_app" in frame.filename]
            where = " < ".join(
                f"{frame.filename.rpartition('provenance_app')[2]}:{frame.lineno}" for frame in ours[:-4:-1]
            )
            where += f" {type(error).__name__}"
            if where not in crashes:
                crashes[where] = f"{where}: {error!r:.150} from {visit!r:.400}"
                print(crashes[where], flush=True)
    assert not crashes, "\n".join(crashes.values())
