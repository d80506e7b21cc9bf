"""Statements with their provenance, and the sources."""

from dataclasses import asdict

from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from ..models import KnowledgeBase, history
from ..models.notation import Json, write_triple
from ..models.provenance import Selection, sources, statement_details
from ..vocabulary.attribution import statement_iri
from ..vocabulary.sources import source_name
from ..vocabulary.terms import Statement
from . import shapes
from .access import MayRead
from .facts import RevisionField
from .wire import PageQuery, page, valid


class SourcesQuery(PageQuery):
    subject = shapes.IriField(default="", allow_blank=True, help_text="Only what is stated about this entity.")
    revision = RevisionField()


class StatementsQuery(SourcesQuery):
    source = s.CharField(default="", allow_blank=True)  # type: ignore[assignment]
    predicate = shapes.IriField(default="", allow_blank=True)
    place = s.CharField(default="", allow_blank=True, help_text="Part of the source's place.")
    when = s.CharField(default="", allow_blank=True, help_text="A date or range that the source's date meets.")


class SourceShape(s.Serializer):
    name = s.CharField()
    iri = shapes.IriField(help_text="The subject of its title, author, place and date.")
    statements = s.IntegerField()
    title = s.CharField()
    author = s.CharField()
    place = s.CharField()
    date = s.CharField()


class StatementShape(shapes.Triple):
    iri = shapes.IriField(help_text="The subject of its citation and certainty.")
    source = SourceShape()  # type: ignore[assignment]
    citation = s.CharField()
    certainty = s.CharField()
    revision = s.IntegerField(allow_null=True, help_text="This and what follows need a login.")
    author = s.CharField(allow_null=True)
    approver = s.CharField(allow_null=True)
    committed_at = s.DateTimeField(allow_null=True)


@extend_schema(parameters=[SourcesQuery], responses=shapes.answers(shapes.page_of(SourceShape)))
@api_view(["GET"])
@permission_classes([MayRead])
def source_list(request: Request) -> Response:
    """The sources, by name."""
    query = valid(SourcesQuery, request.query_params)
    facts = KnowledgeBase.at(query["revision"]).facts
    found = sources(facts)
    if query["subject"]:
        names = {source_name(statement.source) for statement in Selection(facts, subject=query["subject"])}
        found = {name: found[name] for name in sorted(names)}
    return page(request, query, list(found.values()), lambda source: SourceShape(source).data)


@extend_schema(parameters=[StatementsQuery], responses=shapes.answers(shapes.page_of(StatementShape)))
@api_view(["GET"])
@permission_classes([MayRead])
def statement_list(request: Request) -> Response:
    """Statements as they were written. Those of a subject or a predicate are in the order of their sources' dates."""
    query = valid(StatementsQuery, request.query_params)
    base = KnowledgeBase.at(query["revision"])
    found = Selection(base.facts, **{name: query[name] for name in ("source", "subject", "predicate", "place", "when")})
    shown = found[query["offset"] : query["offset"] + query["limit"]] if request.user.is_authenticated else ()
    origins = history.origins(shown, base.revision)

    def write(statement: Statement) -> Json:
        revision = origins[statement].revision if statement in origins else None
        source = found.sources[source_name(statement.source)]
        return {
            **write_triple(statement.triple),
            "iri": statement_iri(statement.triple),
            "source": {**asdict(source), "iri": source.iri},
            **statement_details(base.facts, statement.triple),
            "revision": revision and revision.number,
            "author": revision and str(revision.change.author),
            "approver": revision and revision.change.approver and str(revision.change.approver),
            "committed_at": revision and revision.committed_at,
        }

    return page(request, query, found, write)
