"""Propose: make a draft, and edit it."""

from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from ..models import Change, Job, KnowledgeBase, Remark, Role, User
from ..models.changes import OPEN, State
from ..models.notation import Json
from ..reasoning.effects import Effects
from ..vocabulary.refusal import Forbidden, Refusal
from .authority import check_effects, check_intents
from .large_preview import PATIENCE, InProgress, preview_within
from .permission import require
from .preview import read_operations
from .steps import remark, require_state, step


def propose(
    user: User, base: KnowledgeBase, title: str, reason: str, operations: list[Json], form_key: UUID | None = None
) -> tuple[Change, Effects | Job]:
    """A draft, and its effects or their job. A `form_key` that was used before gives the change that it made."""
    require(user, Role.CURATOR)
    # A title may quote a literal, and PostgreSQL's text cannot hold NUL.
    title, reason = title.replace("\0", ""), reason.replace("\0", "")
    change = _checked(Change(title=title, reason=reason, operations=operations, author=user))
    effects = _previewed(user, base, operations)
    if form_key is None:
        change.save()
        return change, effects
    fields = {"title": title, "reason": reason, "operations": operations, "author": user}
    return Change.objects.get_or_create(form_key=form_key, defaults=fields)[0], effects


def check_edit(user: User, change: Change) -> None:
    require(user, Role.CURATOR)
    if user != change.author and not user.is_reviewer:
        raise Forbidden(_("Only its author or a reviewer can edit a change."))
    require_state(change, OPEN, _("Only an open change can be edited."))


def edit(user: User, base: KnowledgeBase | None, change: Change, **fields: object) -> None:
    """`fields` are any of title, reason and operations. The change goes back to being a draft.

    With a `base`, operations that would be refused there are refused now. Without one they are kept, so that a draft
    which has gone wrong can be mended one step at a time.
    """
    check_edit(user, change)
    fields = {name: value for name, value in fields.items() if value != getattr(change, name)}
    if not fields:
        return
    edited = _checked(Change(**{"title": change.title, **fields}))
    if base and "operations" in fields:
        _previewed(user, base, edited.operations)
    check_intents(user, read_operations(edited.operations))
    with transaction.atomic():
        if change.state != State.DRAFT or user != change.author:
            remark(user, change, Remark.Kind.EDITED)
        if user != change.author:
            change.editors.add(user)
        step(change, state=State.DRAFT, submitted_effects={}, **fields)


def _previewed(user: User, base: KnowledgeBase, operations: list[Json]) -> Effects | Job:
    check_intents(user, read_operations(operations))
    try:
        effects = preview_within(PATIENCE, user, base, operations)
    except InProgress as waiting:
        return waiting.job
    check_effects(user, effects)
    return effects


def _checked(change: Change) -> Change:
    if "\0" in change.title + change.reason:
        raise Refusal(_("A title or a reason cannot hold the NUL character."))
    try:
        change.clean_fields(exclude=["author", "operations"])
    except ValidationError as error:
        causes = (f"{field}: {' '.join(texts)}" for field, texts in error.message_dict.items())
        raise Refusal(" ".join(causes)) from error
    return change
