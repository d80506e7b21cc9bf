from django.http.response import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.decorators import api_view, permission_classes
from rest_framework.exceptions import NotAuthenticated
from rest_framework.request import Request

from ..actions.export import download
from ..formats.provenance.writing import STYLES
from ..formats.rdf.writing import FORMATS
from ..models import KnowledgeBase
from . import shapes
from .access import MayRead
from .facts import RevisionField
from .wire import valid


class ExportQuery(s.Serializer):
    format = s.ChoiceField(list(FORMATS), default="", allow_blank=True, help_text="Default: ttl, or trig if needed.")
    provenance = s.ChoiceField(list(STYLES), default="", allow_blank=True, help_text="It always needs a login.")
    source = s.CharField(default="", allow_blank=True)  # type: ignore[assignment]
    entity = shapes.IriField(default="", allow_blank=True, help_text="Only this entity, with its parts.")
    inferred = s.BooleanField(default=False)
    revision = RevisionField()


@extend_schema(parameters=[ExportQuery], responses={(200, "*/*"): OpenApiTypes.BINARY, "4XX": shapes.Error})
@api_view(["GET"])
@permission_classes([MayRead])
def export(request: Request) -> HttpResponseBase:
    """The statements as they were written."""
    query = valid(ExportQuery, request.query_params)
    if query["provenance"] and not request.user.is_authenticated:
        raise NotAuthenticated("Provenance names people, so it needs a login.")
    return download(KnowledgeBase.at(query.pop("revision")), **query)
