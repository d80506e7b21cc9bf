"""What every step in the life of a change has in common."""

from collections.abc import Collection

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ..models import Change, Remark, User
from ..vocabulary.refusal import Conflict, Refusal
from .notify import notify

LONGEST_REMARK = 20_000


def require_state(change: Change, states: Collection[str], refusal: str) -> None:
    if change.state not in states:
        raise Conflict(f"{refusal} " + _("This one is: %(state)s.") % {"state": change.get_state_display().lower()})


def step(change: Change, **fields: object) -> None:
    """Updates a change only if nobody else has since it was read, so of two racing steps exactly one happens."""
    fields = {**fields, "version": change.version + 1, "updated_at": timezone.now()}
    if not Change.objects.filter(pk=change.pk, version=change.version).update(**fields):
        raise Conflict(_("Somebody has just acted on this change. Look at it again."))
    for name, value in fields.items():
        setattr(change, name, value)


def remark(user: User, change: Change, kind: str, text: str = "") -> Remark:
    """Records it in the discussion, and tells those concerned once it is safely stored."""
    if len(text) > LONGEST_REMARK or "\0" in text:
        raise Refusal(_("A comment is plain text of at most %(most)s characters.") % {"most": f"{LONGEST_REMARK:,}"})
    made = Remark.objects.create(change=change, author=user, kind=kind, text=text.strip())
    transaction.on_commit(lambda: notify(made), robust=True)
    return made
