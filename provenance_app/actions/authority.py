"""Only admins force an edit, or change the schema or the rules."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from ..models import User
from ..models.notation import Intent
from ..reasoning import operations as ops
from ..reasoning import rulebook
from ..reasoning.checks.kinds import is_schema
from ..reasoning.effects import Effects
from ..vocabulary.refusal import Forbidden
from ..vocabulary.sources import CURATORS


def check_forcing(user: User, intents: Iterable[Intent]) -> None:
    if any(isinstance(intent, ops.Forced) for intent in intents) and not user.is_admin:
        raise Forbidden(_("Only an admin can force a change."))


def check_intents(user: User, intents: list[Intent]) -> None:
    """What can be told without working out the effects."""
    check_forcing(user, intents)
    for intent in intents:
        named = (getattr(intent, field) for field in ("statement", "replacement") if hasattr(intent, field))
        if isinstance(intent, ops.RuleChange) or any(map(is_schema, named)):
            _require_admin(user)


def check_effects(user: User, effects: Effects) -> None:
    """A file may bring its own axioms, and take them away again. It may not bring rules."""
    if not user.is_admin and needs_admin(effects):
        _require_admin(user)


def needs_admin(effects: Effects) -> bool:
    return any(
        s.predicate in rulebook.PREDICATES or (is_schema(s) and (s.source == CURATORS or s.triple in effects.reasons))
        for side in (effects.delta.removed, effects.delta.added)
        for s in side
    )


def _require_admin(user: User) -> None:
    if not user.is_admin:
        raise Forbidden(_("Only an admin can propose a change to the schema or the rules."))
