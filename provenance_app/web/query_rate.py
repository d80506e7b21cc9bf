"""The limit on searches, for the search page. The query page counts for itself, so as to keep what was typed."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from ..actions.query_rate import TooManyQueries, count_query
from ..client_address import client_address


class SearchRateMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, *_view: object) -> HttpResponse | None:
        try:
            if request.resolver_match and request.resolver_match.view_name == "search":
                count_query(request.user.pk, client_address(request))
        except TooManyQueries as refusal:
            response = render(request, "refusal.html", {"refusal": refusal}, status=refusal.status)
            response["Retry-After"] = str(refusal.seconds)
            return response
        return None
