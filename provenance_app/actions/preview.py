"""Preview: what a list of operations would do to a revision. It changes nothing."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from ..models import KnowledgeBase
from ..models.notation import Json, read_operation
from ..reasoning.effects import Effects, effects_of
from ..reasoning.operations import Operation
from ..vocabulary.refusal import Refusal

MOST_OPERATIONS = 10_000


def read_operations(operations: object) -> list[Operation]:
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


def preview(base: KnowledgeBase, operations: Sequence[Json]) -> Effects:
    return effects_of(base.facts, read_operations(operations), base.names)
