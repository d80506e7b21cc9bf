"""The difference between two revisions."""

from ..models import KnowledgeBase, Revision
from ..models.journal import JOURNAL
from ..models.knowledge import snapshots
from ..models.notation import Json, cut_effects, write_effects
from ..reasoning.effects import Effects


def difference(start: int, end: int) -> tuple[KnowledgeBase, Effects]:
    """The knowledge base at `start`, and what leads from there to `end`, which may be earlier."""
    JOURNAL.mark(end)
    base = KnowledgeBase.at(start)
    delta = snapshots().between(start, end) if start <= end else snapshots().between(end, start).reversed()
    return base, Effects(base.facts, base.facts.after(delta), delta, {})


def recorded_effects(revision: Revision, limit: int) -> Json:
    """An import stores none, so its effects are worked out from the journal."""
    if revision.effects:
        return cut_effects(revision.effects, limit)
    base, effects = difference(revision.number - 1, revision.number)
    return write_effects(effects, base.revision, limit)
