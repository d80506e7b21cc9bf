"""Refusals as HTTP."""

from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFilesSent
from rest_framework.response import Response
from rest_framework.views import exception_handler

from ..actions.outage import outage
from ..models.notation import write_triple
from ..reasoning.cycles import NewCycle
from ..reasoning.disassociate import BuiltIn
from ..reasoning.repair import Violated
from ..vocabulary.refusal import Refusal, Unavailable


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, TooManyFilesSent):
        return Response(
            {"detail": f"Send at most {settings.DATA_UPLOAD_MAX_NUMBER_FILES} files, or a zip of them."}, 413
        )
    if isinstance(error, RequestDataTooBig):
        return Response({"detail": f"A request holds at most {settings.DATA_UPLOAD_MAX_MEMORY_SIZE >> 20} MB."}, 413)
    error = outage(error) or error
    if not isinstance(error, Refusal):
        return exception_handler(error, context)
    body: dict[str, Any] = {"detail": str(error)}
    if isinstance(error, NewCycle):
        body["cycle"] = error.cycle
    if isinstance(error, Violated):
        named = zip(error.violations, error.messages, strict=False)
        body["violations"] = [{"code": v.code, "entity": v.entity, "message": message} for v, message in named]
        body["can_force"] = error.can_force
    if isinstance(error, BuiltIn):
        body["offered"] = list(map(write_triple, error.offered))
    return Response(body, error.status, headers={"Retry-After": "5"} if isinstance(error, Unavailable) else None)
