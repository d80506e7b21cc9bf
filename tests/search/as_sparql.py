"""The relations as plain SPARQL property paths over a closure, written apart from the product's own definitions."""

import re

from tests.shorthand import term

_SHARED = {
    "MAKING": "CONTENT/(P92i|P31i)/P9*",
    "WHOLE": "(P46i|P106i|P148i)*",
    "PARTS": "(P46|P106|P148)*",
    "CONTENT": "(P46|P106|P148|P128)*",
    "UP": "(P9i|P10)*",
    "ABOUT": "(P46|P106|P148|P128|P130|P130i)*/(P62|P67)",
    "BROADER": "(P127|<http://www.w3.org/2004/02/skos/core#broader>)*",
}
_PATHS = {
    "from_place": "(WHOLE/(P53|P54|P92i/UP/(P7|P14/P107i*/(P74|P92i/UP/P7))"
    "|(P24i|P25i)/UP/(P7|P26|P27))|MAKING/P7)/P89*",
    "located_in": "WHOLE/(P53|P54)/P89*",
    "about_place": "ABOUT VALUE . VALUE a E53",
    "about_event": "ABOUT VALUE . VALUE a E4",
    "present_at": "WHOLE/P12i/UP",
    "met_actor": "WHOLE/P12i/P12 VALUE . VALUE a E39 } UNION { ?thing P49|P51 VALUE",
    "by_actor": "MAKING/P14/P107i*",
    "made_of": "(CONTENT/P45|MAKING/P126)/BROADER",
    "has_type": "CONTENT/P2/BROADER",
    "used_technique": "MAKING/P32/BROADER",
    "identified_by": "PARTS/P1",
}


def as_sparql(relation, value):
    """A pattern that binds ?thing."""
    path = _PATHS[relation] if "VALUE" in _PATHS[relation] else _PATHS[relation] + " VALUE"
    for name, meaning in _SHARED.items():
        path = path.replace(name, meaning)
    path = re.sub(r"\b([PE]\d+)(i?)\b", lambda code: f"(^<{term(code[1])}>)" if code[2] else f"<{term(code[1])}>", path)
    return "{ ?thing " + path.replace("VALUE", value) + " }"
