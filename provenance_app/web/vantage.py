"""From where a page looks at the knowledge base: now, as of a revision, or with an open change applied."""

from dataclasses import dataclass, field

from django.http import HttpRequest
from django.utils.translation import gettext as _

from ..actions.preview import effects_only
from ..models import Change, KnowledgeBase
from ..models.changes import OPEN, State
from ..vocabulary.refusal import Conflict, Forbidden, NotFound, Refusal

GATHERING = "gathering"
"""The session's key for the draft that its user is gathering operations into."""


@dataclass(frozen=True)
class Vantage:
    base: KnowledgeBase
    query: dict[str, str] = field(default_factory=dict)
    """What keeps links at the same vantage. Where there is any, the pages only read."""
    change: Change | None = None
    draft: Change | None = None
    refusal: Refusal | None = None
    """Why the draft could not be applied."""


def number_in(request: HttpRequest, parameter: str) -> int:
    text = request.GET.get(parameter, "").strip()
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        raise Refusal(_("“%(name)s” must be a whole number.") % {"name": parameter})
    return int(text)


def vantage_of(request: HttpRequest) -> Vantage:
    if request.GET.get("revision"):
        number = number_in(request, "revision")
        return Vantage(KnowledgeBase.at(number), {"revision": str(number)})
    if request.GET.get("change"):
        if not request.user.is_authenticated:
            raise Forbidden(_("Log in to see changes."))
        change = Change.objects.filter(pk=number_in(request, "change"), state__in=OPEN).first()
        if change is None:
            raise NotFound(_("That change is not open, so it cannot be tried on."))
        return Vantage(_applied(KnowledgeBase.latest(), change), {"change": str(change.pk)}, change)
    return _gathering(request, KnowledgeBase.current())


def vantage_for_writing(request: HttpRequest) -> Vantage:
    vantage = _gathering(request, KnowledgeBase.latest())
    if vantage.refusal:
        raise Conflict(_("Mend or leave your draft first: it can no longer be made. %s") % vantage.refusal)
    return vantage


def gathered(request: HttpRequest) -> Change | None:
    pk = request.session.get(GATHERING)
    return Change.objects.filter(pk=pk, state__in=[State.DRAFT, State.CHANGES_REQUESTED]).first() if pk else None


def _gathering(request: HttpRequest, base: KnowledgeBase) -> Vantage:
    draft = gathered(request)
    try:
        return Vantage(_applied(base, draft) if draft else base, draft=draft)
    except Refusal as refusal:
        return Vantage(base, draft=draft, refusal=refusal)


def _applied(base: KnowledgeBase, change: Change) -> KnowledgeBase:
    return base.showing(effects_only(base, change.operations).after)
