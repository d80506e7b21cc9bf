"""The shapes of terms, triples and effects, for checking requests and for the OpenAPI description."""

import json
from typing import Any

from drf_spectacular.utils import extend_schema_field, inline_serializer
from rest_framework import serializers as s

from ..actions.preview import MOST_OPERATIONS, read_operations
from ..models import Change, Job
from ..models.notation import LISTED, OPERATION_FIELDS, read_term
from ..vocabulary.refusal import Refusal
from ..vocabulary.terms import iri
from .wire import MOST_LISTED

CHANGE_STATES, JOB_STATES = Change.State.values, Job.State.values
_IRI = {"type": "string", "format": "iri"}
_LITERAL = {
    "type": "object",
    "properties": {"@value": {"type": "string"}, "@language": {"type": "string"}, "@type": _IRI},
    "required": ["@value"],
}
_TERM = {"oneOf": [_IRI, _LITERAL]}
_TRIPLE = {
    "type": "object",
    "properties": {"subject": _IRI, "predicate": _IRI, "object": _TERM},
    "required": ["subject", "predicate", "object"],
}
_FIELD_SHAPES = {
    "statement": _TRIPLE,
    "with": _TRIPLE,
    "entity": _IRI,
    "into": _IRI,
    "mode": {"type": "string", "enum": ["disassociate", "contract"]},
    "keep_general": {"type": "boolean"},
    "revision": {"type": "integer", "minimum": 1},
    "upload": {"type": "integer", "minimum": 1},
    "source": {"type": "string"},
    "rule": {"type": "string"},
    "carried": _IRI,
    "along": _IRI,
    "moves": {"type": "string", "enum": ["subject", "object"]},
    **{flag: {"type": "boolean"} for flag in ("force", "backwards", "kept", "on")},
}
_OPTIONAL = ("mode", "keep_general", "moves", "backwards", "kept")
_OPERATION = {
    "oneOf": [
        {
            "type": "object",
            "title": op,
            "properties": {"op": {"type": "string", "enum": [op]}, **{f: _FIELD_SHAPES[f] for f in (*fields, "force")}},
            "required": ["op", *(field for field in fields if field not in _OPTIONAL)],
        }
        for op, fields in OPERATION_FIELDS.items()
    ]
}


@extend_schema_field(_IRI)
class IriField(s.CharField):
    def to_internal_value(self, data: Any) -> str:
        try:
            return self.read(super().to_internal_value(data))
        except Refusal as error:
            raise s.ValidationError(str(error)) from error

    def read(self, text: str) -> str:
        return iri(text)


@extend_schema_field({"type": "string", "description": 'An IRI, or a literal as JSON: {"@value": "…"}'})
class TermParameter(IriField):
    def read(self, text: str) -> str:
        try:
            return read_term(json.loads(text) if text.startswith("{") else text)
        except (ValueError, RecursionError) as error:
            raise Refusal(f"This is not valid JSON: {error}") from error


@extend_schema_field(_TERM)
class TermField(s.JSONField):
    pass


@extend_schema_field({"type": "array", "items": _OPERATION, "maxItems": MOST_OPERATIONS})
class OperationsField(s.Field):
    def to_internal_value(self, data: Any) -> Any:
        try:
            read_operations(data)
        except Refusal as error:
            raise s.ValidationError(str(error)) from error
        return data


class Triple(s.Serializer):
    subject = IriField()
    predicate = IriField()
    object = TermField()


class ChangedStatement(Triple):
    sources = s.ListField(child=s.CharField())
    reason = s.JSONField(required=False, help_text="Its `cause`, and the `target` whose removal it serves.")


class ChangedFact(Triple):
    explicit = s.BooleanField()


class Caution(s.Serializer):
    code = s.CharField()
    message = s.CharField()
    revision = s.IntegerField(required=False)
    change = s.IntegerField(required=False)
    depth = s.IntegerField(required=False, help_text="Of a repair, in the tree of causes.")


class Effects(s.Serializer):
    revision = s.IntegerField()
    removed = ChangedStatement(many=True)
    added = ChangedStatement(many=True)
    lost = ChangedFact(many=True)
    gained = ChangedFact(many=True)
    counts = s.DictField(child=s.IntegerField(allow_null=True))
    warnings = Caution(many=True)
    fingerprint = s.CharField()


class EffectsQuery(s.Serializer):
    limit = s.IntegerField(min_value=0, max_value=MOST_LISTED, default=LISTED, help_text="The most triples in a list.")


class Error(s.Serializer):
    detail = s.CharField(required=False)


def page_of(item: type[s.Serializer]) -> s.Serializer:
    links = {name: s.CharField(allow_null=True) for name in ("next", "previous")}
    return inline_serializer(f"{item.__name__}Page", {"count": s.IntegerField(), **links, "results": item(many=True)})


def answers(shape: Any, status: int = 200) -> dict[Any, Any]:
    return {status: shape, "4XX": Error}
