from contextlib import suppress

from django.db.models import F
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from ..actions import closure
from ..actions.permission import require
from ..models import Closure, KnowledgeBase, Role
from ..reasoning.policies import Policy
from ..vocabulary.refusal import NotFound, Unavailable
from . import shapes
from .access import user_of
from .jobs import JobDetail, accepted
from .wire import valid

_PATIENCE = 3


class Choice(s.Serializer):
    policy = s.ChoiceField([policy.value for policy in Policy])


class ClosureQuery(s.Serializer):
    policy = s.ChoiceField([policy.value for policy in closure.STORED], required=False)


class ClosureCounts(Choice):
    revision = s.IntegerField(help_text="The revision that these counts are true of.")
    up_to_date = s.BooleanField()
    statements = s.IntegerField()
    facts = s.IntegerField(help_text="Explicit and inferred.")
    by_rule = s.DictField(child=s.IntegerField(), help_text="Inferred facts.")
    by_property = s.DictField(child=s.IntegerField(), help_text="Explicit and inferred facts.")


@extend_schema(methods=["GET"], parameters=[ClosureQuery], responses=shapes.answers(ClosureCounts))
@extend_schema(methods=["POST"], request=Choice, responses=shapes.answers(JobDetail, 202))
@api_view(["GET", "POST"])
def stored_closure(request: Request) -> Response:
    """The counts of the closure last chosen, or of `policy`. An admin's POST builds one; `none` drops them all."""
    user = user_of(request)
    if request.method == "POST":
        require(user, Role.ADMIN)
        return accepted(closure.choose(user, Policy(valid(Choice, request.data)["policy"])))
    query, base = valid(ClosureQuery, request.query_params), KnowledgeBase.current()
    stored = Closure.objects.filter(**query).order_by(F("chosen_at").desc(nulls_last=True), "-id").first()
    if stored is None and query:
        raise NotFound("That closure is not stored.")
    if stored is None:
        counts = {"statements": base.size, "facts": base.size, "by_rule": {}, "by_property": {}}
        return Response({"policy": Policy.NONE, "revision": base.revision, "up_to_date": True, **counts})
    with suppress(Unavailable):
        stored = closure.ready(user, Policy(stored.policy), base, _PATIENCE)
    answer = closure.summary(Policy(stored.policy), stored.revision, stored.counts, stored.size)
    return Response({**answer, "up_to_date": stored.revision >= base.revision})
