"""Previews, and changes from draft to commit."""

from collections.abc import Callable
from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from ..actions import commit, review
from ..actions.authority import check_forcing
from ..actions.large_preview import PATIENCE, InProgress, preview_for
from ..actions.permission import require
from ..actions.preview import read_operations
from ..actions.propose import check_edit, edit, propose
from ..actions.standing import standing
from ..models import Change, Job, KnowledgeBase, Role, User
from ..models.notation import Json, cut_effects, write_effects
from ..reasoning.effects import Effects
from . import shapes
from .access import user_of
from .jobs import JobDetail, accepted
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


class Words(s.Serializer):
    text = s.CharField(max_length=20_000, allow_blank=True, default="", help_text="Or call it `comment` or `body`.")

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and "text" not in data:
            other_names = (name for name in ("comment", "body", "message", "reason") if name in data)
            data = {**data, "text": next((data[name] for name in other_names), "")}
        return super().to_internal_value(data)


class Fingerprint(Words):
    fingerprint = s.CharField(help_text="Of the effects that you saw.")


class RemarkShape(s.Serializer):
    id = s.IntegerField()
    author = s.CharField()
    kind = s.CharField()
    text = s.CharField()
    created_at = s.DateTimeField()


class ChangesQuery(PageQuery):
    state = s.ChoiceField(Change.State.values, required=False)
    author = s.CharField(required=False)
    entity = shapes.IriField(required=False, help_text="Submitted changes that concern this entity.")
    waiting = s.BooleanField(default=False, help_text="Only those that are waiting for you.")


class ChangeSummary(s.Serializer):
    id = s.IntegerField()
    state = s.ChoiceField(Change.State.values)
    title = s.CharField()
    reason = s.CharField()
    author = s.CharField()
    approver = s.CharField(allow_null=True)
    revision = s.IntegerField(allow_null=True, source="revision.number")
    created_at = s.DateTimeField()
    updated_at = s.DateTimeField()


class ChangeDetail(ChangeSummary):
    operations = shapes.OperationsField()
    comments = RemarkShape(many=True)
    effects = shapes.Effects(allow_null=True)
    refusal = s.CharField(required=False, help_text="Why there are no effects: the change can no longer be made.")
    job = JobDetail(required=False, help_text="Why there are no effects yet: they are very large. Ask again.")
    moved = s.JSONField(required=False, help_text="How the effects differ from those that were submitted.")


@extend_schema(
    request=Preview, parameters=[shapes.EffectsQuery], responses={**shapes.answers(shapes.Effects), 202: JobDetail}
)
@api_view(["POST"])
def previews(request: Request) -> Response:
    """The effects that operations would have, or a job where they are very large. Changes nothing."""
    limit, base = limit_of(request), KnowledgeBase.latest()
    operations = valid(Preview, request.data)["operations"]
    check_forcing(user_of(request), read_operations(operations))
    try:
        effects = preview_for(user_of(request), base, operations)
    except InProgress as waiting:
        return accepted(waiting.job)
    return Response(write_effects(effects, base.revision, limit))


@extend_schema(
    methods=["GET"],
    parameters=[ChangesQuery],
    responses=shapes.answers(shapes.page_of(ChangeSummary)),
    operation_id="changes_list",
)
@extend_schema(
    methods=["POST"], request=NewChange, parameters=[shapes.EffectsQuery], responses=shapes.answers(ChangeDetail, 201)
)
@api_view(["GET", "POST"])
def change_list(request: Request) -> Response:
    """List changes, newest first, or make a draft."""
    if request.method == "POST":
        require(user_of(request), Role.CURATOR)
        limit, base = limit_of(request), KnowledgeBase.latest()
        return created(*propose(user_of(request), base, **valid(NewChange, request.data)), base, limit)
    query, changes = valid(ChangesQuery, request.query_params), Change.objects.listed()
    if "state" in query:
        changes = changes.filter(state=query["state"])
    if "author" in query:
        changes = changes.filter(author__username=query["author"])
    if "entity" in query:
        changes = changes.concerning(query["entity"])
    if query["waiting"]:
        changes = changes.waiting_for(user_of(request))
    return page(request, query, changes, lambda one: ChangeSummary(one).data)


@extend_schema(request=Edit, parameters=[shapes.EffectsQuery], responses=shapes.answers(ChangeDetail))
@api_view(["GET", "PATCH"])
def change_detail(request: Request, id: int) -> Response:
    """A change, with its effects worked out against the present revision. Editing sends it back to draft."""
    change, limit = get_object_or_404(Change, pk=id), limit_of(request)
    if request.method == "PATCH":
        check_edit(user_of(request), change)
        edit(user_of(request), KnowledgeBase.latest(), change, **valid(Edit, request.data))
    return _detail(request, change, limit)


def _step(
    check: Callable[[User, Change], None], act: Callable[..., object], body: type[s.Serializer], description: str
) -> Callable[..., Response]:
    """The check comes first, so that the wrong person hears 403 whatever they sent."""

    @extend_schema(
        request=body, parameters=[shapes.EffectsQuery], responses=shapes.answers(ChangeDetail), description=description
    )
    @api_view(["POST"])
    def view(request: Request, id: int) -> Response:
        change, limit = get_object_or_404(Change, pk=id), limit_of(request)
        check(user_of(request), change)
        act(user_of(request), change, **valid(body, request.data))
        return _detail(request, change, limit)

    return view


STEPS = {
    "submit": _step(review.check_submit, review.submit, Words, "Send a draft for review."),
    "withdraw": _step(review.check_withdraw, review.withdraw, Words, "Withdraw your own change."),
    "reject": _step(review.check_reject, review.reject, Words, "Reject somebody else's change."),
    "request-changes": _step(
        review.check_request_changes, review.request_changes, Words, "Send it back to its author."
    ),
    "approve": _step(commit.check_approve, commit.approve, Fingerprint, "Commit somebody else's change."),
    "commit": _step(commit.check_commit, commit.commit, Fingerprint, "Commit your own change without review."),
}


@extend_schema(methods=["GET"], parameters=[PageQuery], responses=shapes.answers(shapes.page_of(RemarkShape)))
@extend_schema(methods=["POST"], request=Words, responses=shapes.answers(RemarkShape, 201))
@api_view(["GET", "POST"])
def comments(request: Request, id: int) -> Response:
    """The discussion of a change, with the steps taken."""
    change = get_object_or_404(Change, pk=id)
    if request.method == "POST":
        review.check_comment(user_of(request), change)
        return Response(RemarkShape(review.comment(user_of(request), change, **valid(Words, request.data))).data, 201)
    remarks = change.remarks.select_related("author")
    return page(request, valid(PageQuery, request.query_params), remarks, lambda one: RemarkShape(one).data)


def limit_of(request: Request) -> int:
    return int(valid(shapes.EffectsQuery, request.query_params)["limit"])


def created(change: Change, effects: Effects | Job, base: KnowledgeBase, limit: int) -> Response:
    if isinstance(effects, Job):
        return Response({**_described(change), "effects": None, "job": JobDetail(effects).data}, 201)
    return Response({**_described(change), "effects": write_effects(effects, base.revision, limit)}, 201)


def _described(change: Change) -> Json:
    remarks = RemarkShape(change.remarks.select_related("author"), many=True).data
    return {**ChangeSummary(change).data, "operations": change.operations, "comments": remarks}


def _detail(request: Request, change: Change, limit: int) -> Response:
    if change.state == Change.State.COMMITTED:
        return Response({**_described(change), "effects": cut_effects(change.revision.effects, limit)})
    if not change.is_open and change.submitted_effects:
        return Response({**_described(change), "effects": cut_effects(change.submitted_effects, limit)})
    base = KnowledgeBase.latest()
    now = standing(user_of(request), base, change, PATIENCE)
    if now.job:
        return Response({**_described(change), "effects": None, "job": JobDetail(now.job).data})
    if now.effects is None:
        return Response({**_described(change), "effects": None, "refusal": str(now.refusal)})
    moved = {"moved": now.moved} if now.moved else {}
    return Response({**_described(change), "effects": write_effects(now.effects, base.revision, limit), **moved})
