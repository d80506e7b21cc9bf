"""Lists of changes."""

from typing import Any

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render

from ...models import Change, Role
from ...models.changes import OPEN, State
from ..access import needs, user_of
from ..downloads import CHANGE_COLUMNS, change_row, is_download, sheet
from ..paging import page_of


def waiting(request: HttpRequest) -> dict[str, Any]:
    """A context processor. The count is a callable, so that only a page with the header asks the database."""
    return {"waiting_count": lambda: Change.objects.waiting_for(user_of(request)).count()}


@needs(Role.VIEWER)
def inbox(request: HttpRequest) -> HttpResponseBase:
    user, changes = user_of(request), Change.objects.listed()
    context = {
        "waiting": page_of(request, changes.waiting_for(user), "waiting"),
        "open": page_of(request, changes.filter(author=user, state__in=OPEN), "open"),
        "closed": changes.filter(author=user).exclude(state__in=OPEN).order_by("-updated_at")[:10],
    }
    return render(request, "changes/inbox.html", context)


@needs(Role.VIEWER)
def changes(request: HttpRequest) -> HttpResponseBase:
    state, found = request.GET.get("state", ""), Change.objects.listed()
    found = found.filter(state=state) if state in State.values else found
    if is_download(request):
        rows = ([change.pk, change.state, *change_row(change)] for change in found.iterator())
        return sheet(request, "changes", ["change", "state", *CHANGE_COLUMNS], rows)
    page = page_of(request, found)
    return render(request, "changes/all.html", {"page": page, "states": State.choices, "state": state})
