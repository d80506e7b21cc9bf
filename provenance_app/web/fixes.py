"""A problem as a page shows it, with the way to its fix."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ..reasoning.checks.kinds import Kind
from ..reasoning.checks.problem import Problem
from ..reasoning.checks.violations import TEXT
from ..vocabulary import namespaces as ns
from ..vocabulary.crm import crm
from ..vocabulary.terms import Triple, is_literal
from .reader import Reader, Shown

HEADINGS = {
    "dates": gettext_lazy("Impossible dates"),
    "part-cycle": gettext_lazy("Parts of themselves"),
    "wrong-class": gettext_lazy("Wrong classes"),
    "no-actor": gettext_lazy("Activities without an actor"),
    "collection-use": gettext_lazy("Whole collections used"),
    "literal-range": gettext_lazy("Text and entities in each other's place"),
    "shape": gettext_lazy("Shapes that fail"),
    "kind-clash": gettext_lazy("Terms of two kinds"),
    "undeclared": gettext_lazy("Undeclared terms"),
    "second-domain": gettext_lazy("Two domains"),
    "second-range": gettext_lazy("Two ranges"),
    "schema-cycle": gettext_lazy("Terms under themselves"),
    "subproperty-domain": gettext_lazy("Domains that do not fit the parent's"),
    "subproperty-range": gettext_lazy("Ranges that do not fit the parent's"),
    "unknown-term": gettext_lazy("Terms that are not in the CRM"),
    "redundant": gettext_lazy("Redundant statements"),
}
"""In the order of the page: what is wrong in the records, then in the schema, then what is merely untidy."""
MEANINGS = {
    "wrong-class": gettext_lazy("A link expects another kind of thing. Either the link or the class is wrong."),
    "no-actor": gettext_lazy("These are gaps rather than errors. Fill in those that you know."),
    "undeclared": gettext_lazy("A source uses words of its own. What it says with them is kept all the same."),
    "redundant": gettext_lazy("These do no harm: they would be inferred even if nobody stated them."),
}


@dataclass(frozen=True)
class ShownProblem:
    message: str
    entity: Shown
    fix: Shown


def shown(reader: Reader, problem: Problem) -> ShownProblem:
    is_entity = not is_literal(problem.entity)
    fix = _fix(reader, problem) if is_entity else Shown("")
    return ShownProblem(problem.message(reader.name), reader.term(problem.entity), fix)


def _fix(reader: Reader, problem: Problem) -> Shown:
    code, entity, details = problem

    def removal(words: str, *fact: str, **query: object) -> Shown:
        return Shown(words, reader.fact_href(Triple(*fact), "remove", **query))

    match code:
        case "undeclared":
            return Shown(_("Declare it…"), reader.address("declare", iri=entity, kind=Kind(details[0]).name.lower()))
        case "unknown-term" if details:
            return Shown(_("Use the nearest term…"), reader.address("respell", iri=entity, to=details[0]))
        case "second-domain" | "second-range":
            return removal(_("Remove the second…"), entity, ns.DOMAIN if "domain" in code else ns.RANGE, details[1])
        case "subproperty-domain" | "subproperty-range":
            return removal(_("Take it from under that property…"), entity, ns.SUBPROPERTY_OF, details[0])
        case "schema-cycle" | "part-cycle":
            return removal(_("Remove that link…"), entity, *details)
        case "wrong-class":
            return removal(_("Remove that link…"), *details[2:])
        case "redundant" if len(details) == 2:
            return Shown(_("Remove the statement…"), reader.fact_href(Triple(entity, *details), "unstate"))
        case "redundant":
            return Shown(_("Remove all redundant statements…"), reader.address("reduce"))
        case "collection-use":
            return removal(_("Remove that use…"), entity, crm("P16"), details[0])
        case "no-actor":
            return Shown(_("Add an actor…"), reader.address("add", iri=entity, property=crm("P14")))
        case "dates" if spans := reader.facts.objects(entity, crm("P4")):
            return Shown(_("Correct the dates…"), reader.fact_href(Triple(entity, crm("P4"), min(spans)), "replace"))
        case "literal-range":
            values = [v for v in reader.facts.objects(entity, details[0]) if is_literal(v) != (details[1] == TEXT)]
            return removal(_("Remove the value…"), entity, details[0], min(values)) if values else Shown("")
        case "kind-clash" | "unknown-term":
            return Shown(_("Delete it…"), reader.address("delete", iri=entity))
    return Shown(_("Add a fact…"), reader.address("add", iri=entity))
