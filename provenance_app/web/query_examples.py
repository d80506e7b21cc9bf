"""Queries to start from."""

from django.utils.translation import gettext_lazy as _

from ..vocabulary.namespaces import PREFIXES

_EXAMPLES = {
    _("Who carried this out?"): """\
SELECT ?activity ?actor WHERE {
  ?activity crm:P14_carried_out_by ?actor .
  # For one activity: ?activity rdfs:label "MastCam-34 Assembly"@en .
}
LIMIT 100""",
    _("What was used, and for what?"): """\
SELECT ?thing ?activity WHERE {
  ?thing crm:P16i_was_used_for ?activity .
}
LIMIT 100""",
    _("How many of each class?"): """\
SELECT ?class (COUNT(*) AS ?members) WHERE {
  ?entity a ?class .
}
GROUP BY ?class
ORDER BY DESC(?members)""",
    _("How much does each source say?"): """\
SELECT ?source (COUNT(*) AS ?statements) WHERE {
  GRAPH ?source { ?subject ?property ?object }
}
GROUP BY ?source""",
    _("Activities and their parts, as triples"): """\
CONSTRUCT WHERE {
  ?activity crm:P9_consists_of ?part .
}
LIMIT 100""",
}


def _whole(query: str) -> str:
    """With the prefixes that it uses, so that it can be taken elsewhere."""
    declared = "".join(f"PREFIX {name}: <{iri}>\n" for name, iri in PREFIXES.items() if f" {name}:" in query)
    return f"{declared}\n{query}".lstrip()


EXAMPLES = [(title, _whole(query)) for title, query in _EXAMPLES.items()]
