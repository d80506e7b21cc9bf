"""Propose: make a draft, and edit it."""

from uuid import UUID

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from ..models import Change, KnowledgeBase, Role, User
from ..models.notation import Json
from ..reasoning.effects import Effects
from ..vocabulary.refusal import Conflict, Forbidden, Refusal
from .permission import require
from .preview import preview
from .steps import step


def propose(
    user: User, base: KnowledgeBase, title: str, reason: str, operations: list[Json], form_key: UUID | None = None
) -> tuple[Change, Effects]:
    """A draft and its effects. A `form_key` that was used before gives the change that it made."""
    require(user, Role.CURATOR)
    # A title may quote a literal, and PostgreSQL's text cannot hold NUL.
    title, reason = title.replace("\0", ""), reason.replace("\0", "")
    change = _checked(Change(title=title, reason=reason, operations=operations, author=user))
    effects = preview(base, operations)
    if form_key is None:
        change.save()
        return change, effects
    fields = {"title": title, "reason": reason, "operations": operations, "author": user}
    return Change.objects.get_or_create(form_key=form_key, defaults=fields)[0], effects


def edit(user: User, base: KnowledgeBase, change: Change, **fields: object) -> None:
    """`fields` are any of title, reason and operations."""
    require(user, Role.CURATOR)
    if user != change.author:
        raise Forbidden(_("Only its author can edit this change."))
    if change.state != Change.State.DRAFT:
        raise Conflict(_("This change is committed, so it can no longer be edited."))
    edited = _checked(Change(**{"title": change.title, "operations": change.operations, **fields}))
    if "operations" in fields:
        preview(base, edited.operations)
    step(change, **fields)


def _checked(change: Change) -> Change:
    try:
        change.clean_fields(exclude=["author", "operations"])
    except ValidationError as error:
        raise Refusal(" ".join(f"{field}: {' '.join(texts)}" for field, texts in error.message_dict.items())) from error
    return change
