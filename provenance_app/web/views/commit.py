"""The button under a preview."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ...actions.commit import commit
from ...actions.preview import read_operations
from ...actions.propose import propose
from ...models import Change, KnowledgeBase, Role
from ...vocabulary.refusal import Conflict, Refusal
from ..access import needs, user_of
from ..forms import OfferForm
from ..outcome import offer
from ..reader import Reader


@needs(Role.CURATOR)
@require_POST
def accept(request: HttpRequest) -> HttpResponse:
    form = OfferForm(request.POST)
    if not form.is_valid():
        raise Refusal(_("This form is incomplete. Go back and try again."))
    data, user = form.cleaned_data, user_of(request)
    back = data["next"] if data["next"][:1] == "/" and url_has_allowed_host_and_scheme(data["next"], None) else "/"
    change = Change.objects.filter(form_key=data["form_key"], state=Change.State.COMMITTED).first()
    if change is None:
        base = KnowledgeBase.latest()
        change, _effects = propose(user, base, data["title"], data["reason"], data["operations"], data["form_key"])
        try:
            commit(user, change, data["fingerprint"])
        except Conflict as conflict:
            change.refresh_from_db()
            if change.state != Change.State.COMMITTED:
                reader = Reader(request, KnowledgeBase.latest())
                again = offer(reader, read_operations(change.operations), change.title, back)
                return reader.render("preview.html", {"offer": again, "refusal": conflict}, conflict.status)
    messages.success(request, _("Committed as revision %(number)s.") % {"number": change.revision.number})
    return redirect(back)
