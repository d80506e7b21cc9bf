"""The buttons on a change's page."""

from collections.abc import Callable

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ...actions import commit, review
from ...actions.propose import check_edit, edit
from ...models import Change, Role, User
from ...vocabulary.refusal import Conflict, Refusal
from ..access import needs, user_of
from ..vantage import GATHERING
from .accept import announce
from .change import show

_STEPS: dict[str, Callable[[User, Change, str], object]] = {
    "submit": review.submit,
    "withdraw": review.withdraw,
    "request_changes": review.request_changes,
    "reject": review.reject,
    "comment": review.comment,
}
_COMMITS = {"approve": commit.approve, "commit": commit.commit}


@needs(Role.CURATOR)
@require_POST
def act(request: HttpRequest, id: int) -> HttpResponseBase:
    change, user = get_object_or_404(Change, pk=id), user_of(request)
    name, text = request.POST.get("step", ""), request.POST.get("text", "")
    try:
        if name in _COMMITS:
            announce(request, _COMMITS[name](user, change, request.POST.get("fingerprint", ""), text))
        elif name in _STEPS:
            _STEPS[name](user, change, text)
        else:
            raise Refusal(_("There is no such step."))
    except Refusal as refusal:
        return show(request, Change.objects.get(pk=id), refusal)
    if name != "comment" and request.session.get(GATHERING) == change.pk:
        del request.session[GATHERING]
    return redirect(change)


@needs(Role.CURATOR)
@require_POST
def revise(request: HttpRequest, id: int) -> HttpResponseBase:
    """A new title and reason, or one operation dropped or moved."""
    change, form = get_object_or_404(Change, pk=id), request.POST
    try:
        check_edit(user_of(request), change)
        if form.get("version") != str(change.version):
            raise Conflict(_("This change has moved on since you opened it. Look at it again."))
        if "title" in form:
            reason = form.get("reason", "").replace("\r\n", "\n").strip()
            edit(user_of(request), None, change, title=form.get("title", "").strip(), reason=reason)
        else:
            edit(user_of(request), None, change, operations=_rearranged(change.operations, form.get("move", "")))
    except Refusal as refusal:
        return show(request, Change.objects.get(pk=id), refusal)
    return redirect(change)


def _rearranged(operations: list[object], move: str) -> list[object]:
    verb, _space, number = move.partition(" ")
    if verb not in ("drop", "up", "down") or number not in map(str, range(len(operations))):
        raise Refusal(_("There is no such operation in this change."))
    position, others = int(number), list(operations)
    moved = others.pop(position)
    if verb != "drop":
        others.insert(max(0, position - 1) if verb == "up" else position + 1, moved)
    return others


@needs(Role.CURATOR)
@require_POST
def gather(request: HttpRequest, id: int) -> HttpResponseBase:
    """Starts or stops browsing with a draft applied and adding to it."""
    change = get_object_or_404(Change, pk=id)
    if "stop" in request.POST:
        request.session.pop(GATHERING, None)
        return redirect(change)
    check_edit(user_of(request), change)
    if change.state == Change.State.SUBMITTED:
        raise Conflict(_("This change is under review. Edit it first, which makes it a draft again."))
    request.session[GATHERING] = change.pk
    return redirect("home")
