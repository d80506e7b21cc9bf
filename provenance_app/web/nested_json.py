"""Django's JSON form field turns away bad JSON, but crashes on JSON that is nested too deeply."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from ..vocabulary.refusal import Refusal


class NestedJsonMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not (request.method == "POST" and isinstance(error, RecursionError) and "decoding a JSON" in str(error)):
            return None
        refusal = Refusal(_("This form holds JSON that is nested too deeply."))
        return render(request, "refusal.html", {"refusal": refusal}, status=refusal.status)
