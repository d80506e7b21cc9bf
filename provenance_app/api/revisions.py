"""History, and undoing it."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from ..actions.compare import difference
from ..actions.revert import revert
from ..models import KnowledgeBase, Revision, history
from ..models.notation import cut_effects, write_effects
from . import shapes
from .access import user_of
from .changes import ChangeDetail, Words, created, limit_of
from .wire import PageQuery, page, valid


class RevisionsQuery(PageQuery):
    person = s.CharField(default="", allow_blank=True, help_text="The author or the approver.")
    since = s.DateField(default=None)
    until = s.DateField(default=None)
    entity = shapes.IriField(default="", allow_blank=True)
    source = s.CharField(default="", allow_blank=True)  # type: ignore[assignment]


class RevisionSummary(s.Serializer):
    number = s.IntegerField()
    committed_at = s.DateTimeField()
    change = s.IntegerField(source="change_id")
    title = s.CharField(source="change.title")
    reason = s.CharField(source="change.reason")
    author = s.CharField(source="change.author")
    approver = s.CharField(source="change.approver", allow_null=True, help_text="Null where it was not reviewed.")
    removed = s.IntegerField()
    added = s.IntegerField()


class RevisionDetail(RevisionSummary):
    effects = shapes.Effects()


class DifferenceQuery(shapes.EffectsQuery):
    def get_fields(self) -> dict[str, s.Field]:
        ends = {name: s.IntegerField(min_value=0, max_value=2**31 - 1) for name in ("from", "to")}
        return {**super().get_fields(), **ends}


@extend_schema(
    parameters=[RevisionsQuery],
    responses=shapes.answers(shapes.page_of(RevisionSummary)),
    operation_id="revisions_list",
)
@api_view(["GET"])
def revision_list(request: Request) -> Response:
    """The history, newest first."""
    query = valid(RevisionsQuery, request.query_params)
    found = history.revisions(**{name: value for name, value in query.items() if name not in ("limit", "offset")})
    return page(request, query, found, lambda revision: RevisionSummary(revision).data)


@extend_schema(parameters=[shapes.EffectsQuery], responses=shapes.answers(RevisionDetail))
@api_view(["GET"])
def revision_detail(request: Request, number: int) -> Response:
    """A revision with the effects that it had."""
    revision = get_object_or_404(Revision, number=number)
    return Response({**RevisionSummary(revision).data, "effects": cut_effects(revision.effects, limit_of(request))})


@extend_schema(request=Words, parameters=[shapes.EffectsQuery], responses=shapes.answers(ChangeDetail, 201))
@api_view(["POST"])
def revision_revert(request: Request, number: int) -> Response:
    """A draft that undoes a revision. The text is its reason."""
    revision, limit, base = get_object_or_404(Revision, number=number), limit_of(request), KnowledgeBase.latest()
    return created(*revert(user_of(request), base, revision, valid(Words, request.data)["text"]), base, limit)


@extend_schema(parameters=[DifferenceQuery], responses=shapes.answers(shapes.Effects))
@api_view(["GET"])
def revision_difference(request: Request) -> Response:
    """What leads from one revision to another."""
    query = valid(DifferenceQuery, request.query_params)
    return Response(write_effects(difference(query["from"], query["to"])[1], query["from"], query["limit"]))
