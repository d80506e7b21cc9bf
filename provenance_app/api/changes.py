"""Previews, and changes from draft to commit."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from ..actions.commit import commit
from ..actions.preview import preview
from ..actions.propose import edit, propose
from ..models import Change, KnowledgeBase
from ..models.notation import Json, write_effects
from ..vocabulary.refusal import Refusal
from . import shapes
from .access import user_of
from .wire import PageQuery, page, valid


class Preview(s.Serializer):
    operations = shapes.OperationsField()


class NewChange(s.Serializer):
    title = s.CharField(max_length=200)
    reason = s.CharField(max_length=20_000, allow_blank=True, default="")
    operations = shapes.OperationsField(default=list)


class Edit(s.Serializer):
    title = s.CharField(max_length=200, required=False)
    reason = s.CharField(max_length=20_000, allow_blank=True, required=False)
    operations = shapes.OperationsField(required=False)


class Fingerprint(s.Serializer):
    fingerprint = s.CharField(help_text="Of the effects that you saw.")


class ChangeSummary(s.Serializer):
    id = s.IntegerField()
    state = s.ChoiceField(Change.State.values)
    title = s.CharField()
    reason = s.CharField()
    author = s.CharField()
    revision = s.IntegerField(allow_null=True, source="revision.number")
    created_at = s.DateTimeField()
    updated_at = s.DateTimeField()


class ChangeDetail(ChangeSummary):
    operations = shapes.OperationsField()
    effects = shapes.Effects(allow_null=True)
    refusal = s.CharField(required=False, help_text="Why there are no effects: the change can no longer be made.")


@extend_schema(request=Preview, parameters=[shapes.EffectsQuery], responses=shapes.answers(shapes.Effects))
@api_view(["POST"])
def previews(request: Request) -> Response:
    """The effects that operations would have. Changes nothing."""
    limit, base = _limit(request), KnowledgeBase.latest()
    return Response(write_effects(preview(base, valid(Preview, request.data)["operations"]), base.revision, limit))


@extend_schema(
    methods=["GET"],
    parameters=[PageQuery],
    responses=shapes.answers(shapes.page_of(ChangeSummary)),
    operation_id="changes_list",
)
@extend_schema(
    methods=["POST"], request=NewChange, parameters=[shapes.EffectsQuery], responses=shapes.answers(ChangeDetail, 201)
)
@api_view(["GET", "POST"])
def change_list(request: Request) -> Response:
    """List changes, newest first, or make a draft."""
    if request.method != "POST":
        changes = Change.objects.select_related("author", "revision").defer("operations", "revision__effects")
        return page(request, valid(PageQuery, request.query_params), changes, lambda one: ChangeSummary(one).data)
    limit, base = _limit(request), KnowledgeBase.latest()
    change, effects = propose(user_of(request), base, **valid(NewChange, request.data))
    return Response({**_described(change), "effects": write_effects(effects, base.revision, limit)}, 201)


@extend_schema(request=Edit, parameters=[shapes.EffectsQuery], responses=shapes.answers(ChangeDetail))
@api_view(["GET", "PATCH"])
def change_detail(request: Request, id: int) -> Response:
    """A change, with its effects worked out against the present revision."""
    change, limit = get_object_or_404(Change, pk=id), _limit(request)
    if request.method == "PATCH":
        edit(user_of(request), KnowledgeBase.latest(), change, **valid(Edit, request.data))
    return _detail(change, limit)


@extend_schema(request=Fingerprint, parameters=[shapes.EffectsQuery], responses=shapes.answers(ChangeDetail))
@api_view(["POST"])
def change_commit(request: Request, id: int) -> Response:
    """Commit your own change without review. 409 where its effects are no longer those of the fingerprint."""
    change, limit = get_object_or_404(Change, pk=id), _limit(request)
    commit(user_of(request), change, valid(Fingerprint, request.data)["fingerprint"])
    return _detail(change, limit)


def _limit(request: Request) -> int:
    return int(valid(shapes.EffectsQuery, request.query_params)["limit"])


def _described(change: Change) -> Json:
    return {**ChangeSummary(change).data, "operations": change.operations}


def _detail(change: Change, limit: int) -> Response:
    if change.state == Change.State.COMMITTED:
        stored = change.revision.effects
        effects = {key: value[:limit] if key in stored["counts"] else value for key, value in stored.items()}
        return Response({**_described(change), "effects": effects or None})
    base = KnowledgeBase.latest()
    try:
        effects = write_effects(preview(base, change.operations), base.revision, limit)
    except Refusal as refusal:
        return Response({**_described(change), "effects": None, "refusal": str(refusal)})
    return Response({**_described(change), "effects": effects})
