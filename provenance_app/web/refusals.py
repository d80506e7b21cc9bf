"""Refusals as pages."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from ..actions.large_preview import InProgress
from ..vocabulary.refusal import Refusal, Unavailable


class RefusalMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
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
