"""Problems, rules and shapes."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers as s
from rest_framework.decorators import api_view, parser_classes, permission_classes
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from ..actions.permission import require
from ..actions.problems import checked
from ..actions.shapes import add_shapes, remove_shapes
from ..models import KnowledgeBase, Role, Shapes
from ..models.notation import write_operation
from ..reasoning.checks.problem import CODES
from ..reasoning.operations import AddRule
from ..vocabulary.refusal import Unavailable
from . import shapes
from .access import MayRead, user_of
from .wire import PageQuery, page, valid

_PATIENCE = 15


class ProblemsQuery(PageQuery):
    code = s.ChoiceField(CODES, required=False)
    entity = shapes.IriField(required=False)


class ProblemShape(s.Serializer):
    code = s.CharField()
    entity = s.CharField()
    message = s.CharField()


_ProblemList = inline_serializer(
    "ProblemList",
    {
        **shapes.page_of(ProblemShape).fields,
        "revision": s.IntegerField(help_text="The one that was checked."),
        "up_to_date": s.BooleanField(),
        "counts": s.DictField(child=s.IntegerField(), help_text="By code, with those that are too many to list."),
        "completeness": s.JSONField(),
    },
)


@extend_schema(parameters=[ProblemsQuery], responses={**shapes.answers(_ProblemList), 503: shapes.Error})
@api_view(["GET"])
def problem_list(request: Request) -> Response:
    """What the checks find. A check that is out of date is started again, and waited for a short while."""
    query, base = valid(ProblemsQuery, request.query_params), KnowledgeBase.current()
    found = checked(user_of(request), base, _PATIENCE)
    if found.last is None:
        raise Unavailable(f"The first check has not ended yet. {found.pending.error if found.pending else ''}".strip())
    chosen = [p for p in found.problems() if query.get("code", p.code) == p.code and query.get("entity", p[1]) == p[1]]
    response = page(
        request, query, chosen, lambda p: {"code": p.code, "entity": p[1], "message": p.message(base.names)}
    )
    response.data.update(found.last.result, up_to_date=found.pending is None)
    return response


class RuleShape(s.Serializer):
    rule = s.CharField()
    carried = shapes.IriField()
    moves = s.CharField()
    along = shapes.IriField()
    backwards = s.BooleanField()
    kept = s.BooleanField()
    on = s.BooleanField()


@extend_schema(parameters=[PageQuery], responses=shapes.answers(shapes.page_of(RuleShape)))
@api_view(["GET"])
@permission_classes([MayRead])
def rule_list(request: Request) -> Response:
    """The rules that pass a fact along a link. Operations change them."""
    book = KnowledgeBase.current().facts.stated.rulebook
    rules = [RuleShape({**write_operation(AddRule(rule)), "on": on}).data for rule, on in book.items()]
    return page(request, valid(PageQuery, request.query_params), rules, dict)


class ShapesFile(s.Serializer):
    id = s.IntegerField()
    name = s.CharField()
    user = s.CharField()
    created_at = s.DateTimeField()


class NewShapes(s.Serializer):
    file = s.FileField()


@extend_schema(methods=["GET"], parameters=[PageQuery], responses=shapes.answers(shapes.page_of(ShapesFile)))
@extend_schema(methods=["POST"], request={"multipart/form-data": NewShapes}, responses=shapes.answers(ShapesFile, 201))
@api_view(["GET", "POST"])
@parser_classes([MultiPartParser])
def shapes_list(request: Request) -> Response:
    """The files of SHACL shapes. An admin adds one."""
    if request.method == "POST":
        require(user_of(request), Role.ADMIN)
        return Response(ShapesFile(add_shapes(user_of(request), valid(NewShapes, request.data)["file"])).data, 201)
    files = Shapes.objects.defer("triples").select_related("user")
    return page(request, valid(PageQuery, request.query_params), files, lambda one: ShapesFile(one).data)


@extend_schema(request=None, responses=shapes.answers(None, 204))
@api_view(["DELETE"])
def shapes_detail(request: Request, id: int) -> Response:
    require(user_of(request), Role.ADMIN)
    remove_shapes(user_of(request), get_object_or_404(Shapes, pk=id))
    return Response(status=204)
