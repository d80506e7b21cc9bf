"""The buttons under a preview: commit it, send it for review, or gather it into a draft."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ...actions.commit import commit
from ...actions.preview import read_operations
from ...actions.propose import edit, propose
from ...actions.review import submit
from ...models import Change, KnowledgeBase, Revision, Role
from ...vocabulary.refusal import Conflict, Refusal
from ..access import needs, user_of
from ..forms import OfferForm
from ..outcome import offer
from ..reader import Reader
from ..vantage import GATHERING, Vantage


@needs(Role.CURATOR)
@require_POST
def accept(request: HttpRequest) -> HttpResponse:
    form = OfferForm(request.POST)
    if not form.is_valid():
        raise Refusal(_("This form is incomplete. Go back and try again."))
    data, base = form.cleaned_data, KnowledgeBase.latest()
    back = data["next"] if data["next"][:1] == "/" and url_has_allowed_host_and_scheme(data["next"], None) else "/"
    if data["draft"]:
        _gather(request, base, data)
        return redirect(back)
    change = Change.objects.filter(form_key=data["form_key"]).first()
    if change is None:
        change = propose(user_of(request), base, data["title"], data["reason"], data["operations"], data["form_key"])[0]
    try:
        if data["then"] == "draft":
            request.session[GATHERING] = change.pk
            return redirect(back)
        if data["then"] == "submit":
            submit(user_of(request), change)
        else:
            commit(user_of(request), change, data["fingerprint"])
    except Conflict as conflict:
        change.refresh_from_db()
        if change.state == Change.State.DRAFT:  # Otherwise the first of two clicks has done it.
            reader = Reader(request, Vantage(KnowledgeBase.latest()))
            again = offer(reader, read_operations(change.operations), change.title, back)
            return reader.render("preview.html", {"offer": again, "refusal": conflict}, conflict.status)
    if change.state != Change.State.COMMITTED:
        return redirect(change)
    announce(request, change.revision)
    return redirect(back)


def announce(request: HttpRequest, revision: Revision) -> None:
    """The tag makes the message offer to undo that revision."""
    text = _("Committed as revision %(number)s.") % {"number": revision.number}
    messages.success(request, text, extra_tags=str(revision.number))


def _gather(request: HttpRequest, base: KnowledgeBase, data: dict[str, Any]) -> None:
    draft, operations = get_object_or_404(Change, pk=data["draft"]), data["operations"]
    read_operations(operations)
    if draft.operations[-len(operations) :] != operations:  # Not a second click.
        reason = "\n".join(filter(None, [draft.reason, data["reason"]]))
        edit(user_of(request), base, draft, operations=[*draft.operations, *operations], reason=reason)
