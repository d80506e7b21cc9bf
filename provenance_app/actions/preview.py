"""Preview: what a list of operations would do to a revision. It changes nothing."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from ..models import KnowledgeBase
from ..models.notation import Import, Intent, Json, Restore, Revert, Withdraw, read_operation
from ..reasoning.difference import TooLarge
from ..reasoning.effects import Effects, effects_of
from ..reasoning.facts import Facts
from ..reasoning.operations import Editing, Forced, Operation, Restate
from ..reasoning.repair import Violated
from ..vocabulary.refusal import Refusal, Unavailable
from . import departed, refuted, shapes, sources, undo

MOST_OPERATIONS = 10_000
MOST_IN_A_REQUEST = 120_000
"""Facts lost, or gained."""


class PreviewTooLarge(Unavailable):
    pass


def read_operations(operations: object) -> list[Intent]:
    if not isinstance(operations, list):
        raise Refusal(_("The operations must be a list."))
    if len(operations) > MOST_OPERATIONS:
        raise Refusal(_("A change holds at most %(most)s operations.") % {"most": f"{MOST_OPERATIONS:,}"})
    read = []
    for number, operation in enumerate(operations, 1):
        try:
            read.append(read_operation(operation))
        except Refusal as error:
            raise Refusal(_("Operation %(number)s: %(error)s") % {"number": number, "error": error}) from error
    return read


def effects_only(base: KnowledgeBase, operations: Sequence[Json]) -> Effects:
    """Without the warnings that come from history."""
    return effects_of(base.facts, [_resolved(base, one) for one in read_operations(operations)], base.names)


def preview(base: KnowledgeBase, operations: Sequence[Json], *, limited: bool = False) -> Effects:
    """If `limited`, it gives up with PreviewTooLarge where a request should not wait."""
    intents = read_operations(operations)
    resolved = [_resolved(base, intent) for intent in intents]
    facts = Facts(base.facts.statements, base.facts.plans, most=MOST_IN_A_REQUEST) if limited else base.facts
    try:
        effects = effects_of(facts, resolved, base.names, strict=True)
        if limited:
            _known = effects.lost
    except TooLarge as error:
        raise PreviewTooLarge from error
    except Violated as refusal:
        if refusal.can_force and _forcing_fails(facts, resolved):
            raise Violated(refusal.violations, base.names, can_force=False) from None
        raise
    undone = {intent.revision for intent in intents if isinstance(intent, Revert | Restore)}
    names = base.showing(effects.after).names
    cautions = [*refuted.warnings(refuted.returning(effects), names, undone), *shapes.warnings(effects, names)]
    cautions += departed.warnings(base, intents, effects)
    for intent, operation in zip(intents, resolved, strict=True):
        if isinstance(intent, Revert) and isinstance(operation, Restate):
            cautions += undo.built_on(intent, operation.delta, effects, base.revision)
    return effects.warning(*cautions)


def _forcing_fails(facts: Facts, operations: Sequence[Operation]) -> bool:
    """Only trying tells, since a repair may need another that is never allowed."""
    try:
        effects_of(facts, [Forced(one) if isinstance(one, Editing) else one for one in operations], strict=True)
    except Refusal:
        return True
    except TooLarge:
        pass
    return False


def _resolved(base: KnowledgeBase, intent: Intent) -> Operation:
    if isinstance(intent, Revert | Restore):
        return undo.restating(base, intent)
    if isinstance(intent, Import):
        return sources.importing(base, intent)
    return sources.withdrawing(base, intent) if isinstance(intent, Withdraw) else intent
