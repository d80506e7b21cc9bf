from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.decorators import api_view, parser_classes
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from ..actions.permission import require
from ..actions.upload import upload
from ..formats.sheets.mapping import parse_mapping
from ..models import Job, Role
from . import shapes
from .access import user_of
from .jobs import JobDetail, accepted
from .wire import valid


class NewImport(s.Serializer):
    file = s.ListField(child=s.FileField(allow_empty_file=True), min_length=1)
    source = s.CharField(default="", allow_blank=True, help_text="One name for all the files.")  # type: ignore[assignment]
    replace = s.BooleanField(default=False, help_text="Make a source that exists equal to the file.")
    restore_removed = s.BooleanField(default=False, help_text="Bring back what curators removed from that source.")
    skip_broken = s.BooleanField(default=False, help_text="Go on with the files that can be read.")
    repair_iris = s.BooleanField(default=False, help_text="Percent-encode spaces and the like in IRIs.")
    mapping = s.CharField(default="", allow_blank=True, help_text="How to read the sheets: a mapping, as JSON text.")


@extend_schema(request={"multipart/form-data": NewImport}, responses=shapes.answers(JobDetail, 202))
@api_view(["POST"])
@parser_classes([MultiPartParser])
def imports(request: Request) -> Response:
    """A job whose `result` has a `report` and names the draft `change`."""
    require(user_of(request), Role.CURATOR)
    chosen = valid(NewImport, request.data)
    if mapping := chosen.pop("mapping"):
        chosen["mappings"] = {"": parse_mapping(mapping).as_json()}
    made = upload(user_of(request), chosen.pop("file"), **chosen)
    return accepted(Job.objects.get(uploads=made))
