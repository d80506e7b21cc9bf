"""Reading request bodies, and the shape of lists."""

import json
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import IO, Any, TypeVar

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from rest_framework import parsers, serializers
from rest_framework.exceptions import ParseError
from rest_framework.pagination import LimitOffsetPagination
from rest_framework.request import Request
from rest_framework.response import Response

MOST_LISTED = 10_000
_Item = TypeVar("_Item")


class JSONParser(parsers.JSONParser):
    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        most = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        body = stream.read(most + 1)
        if len(body) > most:
            raise RequestDataTooBig
        try:
            data = json.loads(body)
            # Half a surrogate pair is valid JSON, but is not text and could not be stored.
            json.dumps(data, ensure_ascii=False, allow_nan=False).encode()
        except (ValueError, RecursionError) as error:
            raise ParseError(f"The body is not valid JSON: {error}") from error
        return data


class PageQuery(serializers.Serializer):
    limit = serializers.IntegerField(min_value=1, max_value=MOST_LISTED, default=100)
    offset = serializers.IntegerField(min_value=0, max_value=2**31, default=0)


def valid(serializer: type[serializers.Serializer], data: object) -> dict[str, Any]:
    try:
        return dict(_reader(serializer).run_validation(data))
    except serializers.ValidationError as error:
        detail = (
            {"detail": "The body must be a JSON object."} if data is None else serializers.as_serializer_error(error)
        )
        raise serializers.ValidationError(detail) from error


@cache
def _reader(serializer: type[serializers.Serializer]) -> serializers.Serializer:
    """Making one copies all its fields, which takes longer than most requests. Validating leaves it unchanged."""
    return serializer()


def page(
    request: Request, query: Mapping[str, Any], items: Sequence[_Item] | Any, write: Callable[[_Item], Any]
) -> Response:
    """`query` is a valid PageQuery. Only the items on the page are written, which is where the work is."""
    pages = LimitOffsetPagination()
    pages.request, pages.limit, pages.offset, pages.count = (
        request,
        query["limit"],
        query["offset"],
        pages.get_count(items),
    )
    return pages.get_paginated_response([write(item) for item in items[pages.offset : pages.offset + pages.limit]])
