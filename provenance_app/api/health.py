from django.db import DatabaseError, InterfaceError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from ..models import KnowledgeBase
from ..vocabulary.refusal import Unavailable


@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    """200 once requests can be served. It needs no login, so it tells nothing else."""
    try:
        KnowledgeBase.current()
    except (DatabaseError, InterfaceError, OSError, Unavailable):
        return JsonResponse({"status": "unavailable"}, status=503, headers={"Retry-After": "5"})
    return JsonResponse({"status": "ok"})
