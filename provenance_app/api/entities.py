from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from ..models import Entity
from . import shapes
from .access import MayRead
from .wire import PageQuery, page, valid


class EntitiesQuery(PageQuery):
    q = s.CharField(default="", allow_blank=True, max_length=500, help_text="Words of a name, or an IRI.")

    def get_fields(self) -> dict[str, s.Field]:
        return {**super().get_fields(), "class": shapes.IriField(default="", allow_blank=True)}


class Named(s.Serializer):
    iri = shapes.IriField()
    label = s.CharField()  # type: ignore[assignment]


@extend_schema(
    parameters=[EntitiesQuery], responses=shapes.answers(shapes.page_of(Named)), operation_id="entities_list"
)
@api_view(["GET"])
@permission_classes([MayRead])
def entity_list(request: Request) -> Response:
    """Entities by name, best match first, or all those of a class in the order of their names."""
    query = valid(EntitiesQuery, request.query_params)
    found = Entity.objects.filter(cls=query["class"]).search(query["q"])
    return page(request, query, found, lambda entity: {"iri": entity.iri, "label": entity.label})
