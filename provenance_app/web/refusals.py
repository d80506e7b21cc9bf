"""Refusals as pages."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from ..actions.large_preview import InProgress
from ..vocabulary.refusal import Refusal, Unavailable


class RefusalMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and (len(length) > 15 or int(length) > settings.LARGEST_UPLOAD):
            return JsonResponse({"detail": f"An upload holds at most {settings.LARGEST_UPLOAD >> 30} GB."}, status=413)
        return self._get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Refusal):
            return None
        if isinstance(error, InProgress):
            return render(request, "jobs/waiting.html", {"job": error.job}, status=202)
        response = render(request, "refusal.html", {"refusal": error}, status=error.status)
        if isinstance(error, Unavailable):
            response["Retry-After"] = "5"
        return response
