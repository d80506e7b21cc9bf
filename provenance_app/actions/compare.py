"""The difference between two revisions."""

from ..models import KnowledgeBase
from ..models.journal import JOURNAL
from ..models.knowledge import snapshots
from ..reasoning.effects import Effects


def difference(start: int, end: int) -> tuple[KnowledgeBase, Effects]:
    """The knowledge base at `start`, and what leads from there to `end`, which may be earlier."""
    JOURNAL.mark(end)
    base = KnowledgeBase.at(start)
    delta = snapshots().between(start, end) if start <= end else snapshots().between(end, start).reversed()
    return base, Effects(base.facts, base.facts.after(delta), delta, {})
