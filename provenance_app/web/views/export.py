from django.http import HttpRequest
from django.http.response import HttpResponseBase

from ...actions.export import download
from ...models import KnowledgeBase
from ..access import readable
from ..vantage import number_in


@readable
def export(request: HttpRequest) -> HttpResponseBase:
    base = KnowledgeBase.at(number_in(request, "revision") if request.GET.get("revision") else None)
    return download(base, request.GET.get("format", "trig"), request.GET.get("source", ""))
