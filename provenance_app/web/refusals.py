"""Refusals as pages."""

import sys
from collections.abc import Callable

from django.conf import settings
from django.core.signals import got_request_exception
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from ..actions.large_preview import InProgress
from ..actions.outage import outage
from ..vocabulary.refusal import Refusal, Unavailable

_UNCAUGHT = "provenance.uncaught"


@receiver(got_request_exception)
def _note_uncaught(request: HttpRequest | None = None, **details: object) -> None:
    """Django shows middleware only a view's errors: not those of reading an upload or of rendering an error page."""
    if request:
        request.META[_UNCAUGHT] = sys.exception()


def _outage_page(error: BaseException) -> HttpResponse | None:
    if not (refusal := outage(error)):
        return None
    page = render_to_string("unavailable.html", {"refusal": refusal})
    return HttpResponse(page, status=503, headers={"Retry-After": "5"})


class RefusalMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and (len(length) > 15 or int(length) > settings.LARGEST_UPLOAD):
            return JsonResponse({"detail": f"An upload holds at most {settings.LARGEST_UPLOAD >> 30} GB."}, status=413)
        response = self._get_response(request)
        uncaught = request.META.pop(_UNCAUGHT, None)
        return (uncaught and _outage_page(uncaught)) or response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if page := _outage_page(error):
            return page
        if not isinstance(error, Refusal):
            return None
        if isinstance(error, InProgress):
            return render(request, "jobs/waiting.html", {"job": error.job}, status=202)
        response = render(request, "refusal.html", {"refusal": error}, status=error.status)
        if isinstance(error, Unavailable):
            response["Retry-After"] = "5"
        return response
