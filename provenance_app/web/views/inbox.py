"""Lists of changes."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from ...models import Change, Role
from ...models.changes import OPEN, State
from ..access import needs, user_of
from ..paging import page_of


def waiting(request: HttpRequest) -> dict[str, Any]:
    """A context processor. The count is a callable, so that only a page with the header asks the database."""
    return {"waiting_count": lambda: Change.objects.waiting_for(user_of(request)).count()}


@needs(Role.VIEWER)
def inbox(request: HttpRequest) -> HttpResponse:
    user, changes = user_of(request), Change.objects.listed()
    context = {
        "waiting": page_of(request, changes.waiting_for(user), "waiting"),
        "open": page_of(request, changes.filter(author=user, state__in=OPEN), "open"),
        "closed": changes.filter(author=user).exclude(state__in=OPEN).order_by("-updated_at")[:10],
    }
    return render(request, "changes/inbox.html", context)


@needs(Role.VIEWER)
def changes(request: HttpRequest) -> HttpResponse:
    state, found = request.GET.get("state", ""), Change.objects.listed()
    page = page_of(request, found.filter(state=state) if state in State.values else found)
    return render(request, "changes/all.html", {"page": page, "states": State.choices, "state": state})
