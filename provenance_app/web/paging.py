from collections.abc import Sequence
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest

PER_PAGE = 50


def page_of(request: HttpRequest, items: Sequence[Any] | Any, parameter: str = "page", size: int = PER_PAGE) -> Page:
    """For `parts/pager.html`. Several lists on one page each take their own `parameter`."""
    page = Paginator(items, size).get_page(request.GET.get(parameter))
    page.parameter = parameter  # type: ignore[attr-defined]
    return page
