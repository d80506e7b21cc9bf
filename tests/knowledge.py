"""A knowledge base for one test, filled through the product's own actions."""

from provenance_app.actions.commit import commit
from provenance_app.actions.import_files import import_files, load_demo
from provenance_app.actions.propose import propose
from provenance_app.models import KnowledgeBase, User
from provenance_app.models.notation import write_triple
from provenance_app.reasoning.statements import every_statement
from provenance_app.vocabulary.sources import source_name
from provenance_app.vocabulary.terms import n_triples
from tests.shorthand import shorts, triple


def op(kind, text, **more):
    """An operation as the API takes it: `op("contract", "scan P14 lab")`."""
    return {"op": kind, "statement": write_triple(triple(text)), **more}


class Knowledge:
    def __init__(self, folder):
        self.folder = folder

    @property
    def base(self):
        return KnowledgeBase.latest()

    def load(self, *texts, source="test"):
        """Imports shorthand triples into a source, beside what it already holds."""
        statements = self.base.facts.statements
        held = every_statement(statements) if source in statements.tally.sources else ()
        triples = [*(s.triple for s in held if source_name(s.source) == source), *map(triple, texts)]
        path = self.folder / "loaded.nt"
        path.write_text("".join(f"{' '.join(map(n_triples, one))} .\n" for one in triples))
        return self.files(path, source=source, replace=True)

    def turtle(self, text, name="data.ttl", **options):
        """Imports Turtle, in which `:`, `crm:`, `rdfs:` and `xsd:` are declared."""
        path = self.folder / name
        path.write_text(_PREFIXES + text)
        return self.files(path, **options)

    def files(self, *paths, **options):
        return import_files(User.objects.operator(), paths, **options)

    def demo(self):
        return load_demo(User.objects.operator())

    def commit(self, *operations):
        user = User.objects.operator()
        change, effects = propose(user, self.base, "A change", "", list(operations))
        return commit(user, change, effects.fingerprint)

    def stated(self):
        """Every statement, in shorthand."""
        return shorts(every_statement(self.base.facts.statements))

    def holds(self, text):
        return self.base.facts.holds(triple(text))


_PREFIXES = """\
@prefix : <https://example.org/> . @prefix crm: <http://www.cidoc-crm.org/cidoc-crm/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""
