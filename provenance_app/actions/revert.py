"""Revert: a draft that undoes a revision. It is previewed and reviewed like any other."""

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from ..models import Change, Job, KnowledgeBase, Revision, User
from ..models.notation import Revert, write_operation
from ..reasoning.effects import Effects
from .propose import propose


def title_of(revision: Revision) -> str:
    title = _("Revert revision %(number)s: %(title)s") % {"number": revision.number, "title": revision.change.title}
    return Truncator(title).chars(200)


def revert(user: User, base: KnowledgeBase, revision: Revision, reason: str = "") -> tuple[Change, Effects | Job]:
    return propose(user, base, title_of(revision), reason, [write_operation(Revert(revision.number))])
