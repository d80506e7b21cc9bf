"""Review: submit a change, discuss it, and send it back, reject it or withdraw it. Approving is in `commit`."""

from django.db import transaction
from django.utils.translation import gettext as _

from ..models import Change, Concern, KnowledgeBase, Remark, Role, User
from ..models.changes import OPEN, PENDING, State, key_of
from ..models.notation import entities_in, write_effects
from ..vocabulary.refusal import Forbidden, Refusal
from .authority import check_effects
from .permission import require
from .preview import preview
from .steps import remark, require_state, step


def check_submit(user: User, change: Change) -> None:
    require(user, Role.CURATOR)
    if not change.was_written_by(user):
        raise Forbidden(_("Only somebody who wrote a change can submit it."))
    require_state(change, (State.DRAFT, State.CHANGES_REQUESTED), _("Only a draft can be submitted."))


def submit(user: User, change: Change, text: str = "") -> None:
    check_submit(user, change)
    base = KnowledgeBase.latest()
    effects = preview(base, change.operations)
    check_effects(user, effects)
    if not effects.delta:
        raise Refusal(_("This would change nothing, so there is nothing to review."))
    summary = write_effects(effects, base.revision)
    with transaction.atomic():
        step(change, state=State.SUBMITTED, submitted_effects=summary)
        change.concerns.all().delete()
        Concern.objects.bulk_create(Concern(change=change, key=key_of(entity)) for entity in entities_in(summary))
        remark(user, change, Remark.Kind.SUBMITTED, text)


def check_withdraw(user: User, change: Change) -> None:
    require(user, Role.CURATOR)
    if user != change.author:
        raise Forbidden(_("Only its author can withdraw a change."))
    require_state(change, OPEN, _("Only an open change can be withdrawn."))


@transaction.atomic
def withdraw(user: User, change: Change, text: str = "") -> None:
    check_withdraw(user, change)
    step(change, state=State.WITHDRAWN)
    remark(user, change, Remark.Kind.WITHDRAWN, text)


def check_request_changes(user: User, change: Change) -> None:
    _require_another_reviewer(user, change)
    require_state(change, [State.SUBMITTED], _("Only a submitted change can be sent back."))


@transaction.atomic
def request_changes(user: User, change: Change, text: str = "") -> None:
    check_request_changes(user, change)
    step(change, state=State.CHANGES_REQUESTED)
    remark(user, change, Remark.Kind.CHANGES_REQUESTED, text)


def check_reject(user: User, change: Change) -> None:
    _require_another_reviewer(user, change)
    require_state(change, PENDING, _("Only a change under review can be rejected."))


@transaction.atomic
def reject(user: User, change: Change, text: str = "") -> None:
    check_reject(user, change)
    step(change, state=State.REJECTED)
    remark(user, change, Remark.Kind.REJECTED, text)


def check_comment(user: User, change: Change) -> None:
    require(user, Role.CURATOR)


def comment(user: User, change: Change, text: str) -> Remark:
    check_comment(user, change)
    if not text.strip():
        raise Refusal(_("A comment needs some text."))
    return remark(user, change, Remark.Kind.COMMENT, text)


def _require_another_reviewer(user: User, change: Change) -> None:
    require(user, Role.REVIEWER)
    if user == change.author:
        raise Forbidden(_("Nobody reviews their own change. You can edit or withdraw it."))
