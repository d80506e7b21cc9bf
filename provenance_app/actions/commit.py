"""Commit: append exactly the effects that were previewed to the journal, or nothing."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from copy import copy

from django.db import DatabaseError, IntegrityError, InterfaceError, transaction
from django.utils.translation import gettext as _

from ..models import Change, KnowledgeBase, Remark, Revision, Role, User, text_index
from ..models.changes import OPEN, State, key_of
from ..models.journal import JOURNAL
from ..models.notation import write_effects
from ..models.record import Record
from ..reasoning.effects import Effects
from ..reasoning.operations import Cause
from ..vocabulary.refusal import Conflict, Forbidden, Refusal, Unavailable
from . import closure, refuted, sources
from .authority import check_effects
from .permission import require
from .preview import preview, read_operations
from .steps import remark, require_state, step

_TRIES = 50
_INDEXED_BY_READERS = 2000
"""The texts of a revision up to this size are indexed by the next search, which keeps a commit short."""


def check_commit(user: User, change: Change) -> None:
    require(user, Role.CURATOR)
    if not user.may_skip_review:
        raise Forbidden(_("Your changes need a review: submit this one."))
    if user != change.author:
        raise Forbidden(_("Only its author can commit a change without review. You can approve it once submitted."))
    require_state(change, OPEN, _("Only an open change can be committed."))


def commit(user: User, change: Change, fingerprint: str, text: str = "") -> Revision:
    """An author's own commit, recorded as unreviewed."""
    check_commit(user, change)
    return _append(user, change, fingerprint, text, approver=None)


def check_approve(user: User, change: Change) -> None:
    require(user, Role.REVIEWER)
    if change.was_written_by(user):
        raise Forbidden(_("Nobody approves their own change, or one that they edited."))
    require_state(change, [State.SUBMITTED], _("Only a submitted change can be approved."))


def approve(user: User, change: Change, fingerprint: str, text: str = "") -> Revision:
    check_approve(user, change)
    return _append(user, change, fingerprint, text, approver=user)


def _append(user: User, change: Change, fingerprint: str, text: str, approver: User | None) -> Revision:
    def attempt(base: KnowledgeBase) -> Revision:
        try:
            effects = preview(base, change.operations)
        except Unavailable:
            raise
        except Refusal as error:
            raise Conflict(_("This change can no longer be made. %(error)s") % {"error": error}) from error
        if effects.fingerprint != fingerprint:
            raise Conflict(_("The effects are no longer the ones that were previewed. Look at them again."))
        check_effects(change.author, effects)
        if not effects.delta:
            raise Refusal(_("This would change nothing, so there is nothing to commit."))
        record = Record(base.snapshot.mark, base.facts.statements, effects.delta)
        summary, returning, decided = (
            write_effects(effects, base.revision),
            refuted.returning(effects),
            refuted.by(effects),
        )
        with transaction.atomic():
            step(copy(change), state=State.COMMITTED, approver=approver)
            revision = record.append(change, summary, _kept(effects))
            refuted.remember(revision, decided, returning)
            sources.note_versions(revision, read_operations(change.operations))
            remark(user, change, Remark.Kind.APPROVED if approver else Remark.Kind.COMMITTED, text)
        return revision

    revision = on_the_head(attempt)
    change.refresh_from_db()
    return revision


def _kept(effects: Effects) -> list[object]:
    kept = defaultdict(list)
    for triple, reason in effects.reasons.items():
        if reason.cause == Cause.KEPT and triple in effects.added:
            kept[reason.target].append(key_of(*triple))
    return list(kept.items())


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
            # The commit stands; the next reader reports what is wrong.
            with suppress(Unavailable, DatabaseError, InterfaceError, OSError):
                closure.keep_up()
                KnowledgeBase.latest()
                if revision.added > _INDEXED_BY_READERS:
                    text_index.catch_up(revision.number)
            return revision
    raise Conflict(_("Too many others are committing at this moment. Try again."))
