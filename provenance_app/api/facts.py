"""What holds, and why."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from ..models import KnowledgeBase, history
from ..models.notation import Json, source_names, write_triple
from ..reasoning.facts import Facts
from ..reasoning.lineage import lineage
from ..reasoning.matching import matching
from ..reasoning.proofs import Proof, proofs, rule_of
from ..vocabulary.spelling import canonical
from ..vocabulary.terms import Triple
from . import shapes
from .access import MayRead
from .wire import PageQuery, page, valid

DEEPEST_PROOF = 60
LARGEST_PROOF = 2000
"""Past this depth or this many steps a premise is marked `truncated`: ask for its own explanation."""


class RevisionField(s.IntegerField):
    def __init__(self) -> None:
        super().__init__(min_value=0, max_value=2**31 - 1, default=None, help_text="As of this revision.")


class FactsQuery(PageQuery):
    subject = shapes.IriField(default="", allow_blank=True)
    predicate = shapes.IriField(default="", allow_blank=True)
    object = shapes.TermParameter(default="", allow_blank=True)
    revision = RevisionField()

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not attrs["subject"] and not attrs["object"]:
            raise s.ValidationError({"subject": "Give a subject or an object."})
        return attrs


class Fact(shapes.ChangedFact):
    sources = s.ListField(child=s.CharField())
    rule = s.CharField(allow_null=True, help_text="A rule that infers it; null where only its statements give it.")


@extend_schema(parameters=[FactsQuery], responses=shapes.answers(shapes.page_of(Fact)), operation_id="facts_list")
@api_view(["GET"])
@permission_classes([MayRead])
def fact_list(request: Request) -> Response:
    """The facts with a subject or an object, stated and inferred, in canonical spelling."""
    query = valid(FactsQuery, request.query_params)
    facts = KnowledgeBase.at(query["revision"]).facts
    found = matching(facts, Triple(query["subject"], query["predicate"], query["object"]))
    return page(request, query, found, lambda fact: {**_fact(facts, fact), "rule": rule_of(facts, fact)})


class ExplanationQuery(s.Serializer):
    subject = shapes.IriField()
    predicate = shapes.IriField()
    object = shapes.TermParameter()
    revision = RevisionField()


class ProofShape(s.Serializer):
    rule = s.CharField()
    premises = s.ListField(child=s.JSONField(), help_text="Facts, each with its `sources` or its own `proof`.")


class Explanation(s.Serializer):
    holds = s.BooleanField()
    explicit = s.BooleanField()
    sources = s.ListField(child=s.CharField())
    statements = s.ListField(child=s.JSONField(), help_text="Who stated it, when and where; only after a login.")
    rests_on = s.ListField(child=s.ListField(child=s.CharField()), help_text="Combinations of sources that give it.")
    proofs = ProofShape(many=True)


@extend_schema(parameters=[ExplanationQuery], responses=shapes.answers(Explanation))
@api_view(["GET"])
@permission_classes([MayRead])
def explanation(request: Request) -> Response:
    """Whether a fact holds, and its proofs, shortest first."""
    query = valid(ExplanationQuery, request.query_params)
    base = KnowledgeBase.at(query["revision"])
    facts, fact = base.facts, canonical(Triple(query["subject"], query["predicate"], query["object"]))
    stated = _fact(facts, fact)
    origins = history.origins(facts.stated.spelling(fact) if request.user.is_authenticated else (), base.revision)
    return Response(
        {
            "holds": facts.holds(fact),
            "explicit": stated["explicit"],
            "sources": stated["sources"],
            "statements": [_origin(origins[statement]) for statement in sorted(origins)],
            "rests_on": lineage(facts, fact).combinations,
            "proofs": [_proof(facts, proof, DEEPEST_PROOF, [LARGEST_PROOF]) for proof in proofs(facts, fact)],
        }
    )


def _origin(origin: history.Origin) -> Json:
    revision, kept_from = origin.revision, origin.kept_from
    return {
        **write_triple(origin.statement.triple),
        "source": origin.source,
        "revision": revision and revision.number,
        "change": revision and revision.change_id,
        "author": revision and str(revision.change.author),
        "committed_at": revision and revision.committed_at,
        "kept_from": write_triple(kept_from) if isinstance(kept_from, Triple) else kept_from,
    }


def _fact(facts: Facts, fact: Triple) -> Json:
    explicit = facts.is_explicit(fact)
    sources = source_names(facts.stated.sources(fact)) if explicit else []
    return {**write_triple(fact), "explicit": explicit, "sources": sources}


def _proof(facts: Facts, proof: Proof, depth: int, steps_left: list[int]) -> Json:
    steps_left[0] -= 1
    premises = []
    for premise in proof.step.premises:
        inner = proof.of(premise)
        if inner is None:
            premises.append(_fact(facts, premise))
        elif depth > 1 and steps_left[0] > 0:
            nested = _proof(facts, inner, depth - 1, steps_left)
            premises.append({**write_triple(premise), "explicit": False, "proof": nested})
        else:
            premises.append({**write_triple(premise), "explicit": False, "truncated": True})
    return {"rule": proof.step.rule, "premises": premises}
