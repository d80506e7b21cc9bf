"""Django's JSON form field turns away bad syntax, but crashes on deep nesting and on very long numbers."""

from traceback import walk_tb

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from ..vocabulary.refusal import Refusal


class JsonFieldMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not any(frame.f_code is forms.JSONField.to_python.__code__ for frame, _line in walk_tb(error.__traceback__)):
            return None
        refusal = Refusal(_("This form holds JSON that is nested too deeply, or a number that is too long."))
        return render(request, "refusal.html", {"refusal": refusal}, status=refusal.status)
