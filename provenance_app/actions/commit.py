"""Commit: append exactly the effects that were previewed to the journal, or nothing."""

from collections.abc import Callable
from contextlib import suppress
from copy import copy

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from ..models import Change, KnowledgeBase, Revision, Role, User
from ..models.journal import JOURNAL
from ..models.notation import write_effects
from ..models.record import Record
from ..vocabulary.refusal import Conflict, Forbidden, Refusal, Unavailable
from .permission import require
from .preview import preview
from .steps import step

_TRIES = 50


def commit(user: User, change: Change, fingerprint: str) -> Revision:
    """An author's own commit, without review."""
    require(user, Role.REVIEWER)
    if user != change.author or not user.may_skip_review:
        raise Forbidden(_("Only its author can commit a change without review, and only where review is optional."))
    if change.state != Change.State.DRAFT:
        raise Conflict(_("This change is already committed."))

    def attempt(base: KnowledgeBase) -> Revision:
        try:
            effects = preview(base, change.operations)
        except Refusal as error:
            raise Conflict(_("This change can no longer be made. %(error)s") % {"error": error}) from error
        if effects.fingerprint != fingerprint:
            raise Conflict(_("The effects are no longer the ones that were previewed. Look at them again."))
        if not effects.delta:
            raise Refusal(_("This would change nothing, so there is nothing to commit."))
        record = Record(base.snapshot.mark, base.facts.statements, effects.delta)
        summary = write_effects(effects, base.revision)
        with transaction.atomic():
            step(copy(change), state=Change.State.COMMITTED)
            return record.append(change, summary)

    revision = on_the_head(attempt)
    change.refresh_from_db()
    return revision


def on_the_head(attempt: Callable[[KnowledgeBase], Revision]) -> Revision:
    """Tries again from the new head where another commit came first, and returns once the revision is readable."""
    for _try in range(_TRIES):
        base = KnowledgeBase.latest()
        try:
            revision = attempt(base)
        except IntegrityError:
            if JOURNAL.head() == base.snapshot.mark:
                raise
        else:
            with suppress(Unavailable):  # The commit stands; the next reader reports what is wrong with the disk.
                KnowledgeBase.latest()
            return revision
    raise Conflict(_("Too many others are committing at this moment. Try again."))
