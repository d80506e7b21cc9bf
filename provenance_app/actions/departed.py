"""An entity that was merged or deleted does not come back unnoticed because somebody still has its address."""

from collections.abc import Iterator, Sequence
from itertools import islice

from django.utils.translation import gettext as _

from ..models import KnowledgeBase, Revision, history
from ..models.journal import JournalIndex
from ..models.notation import Intent
from ..reasoning.effects import Effects
from ..reasoning.operations import Add, Caution, Forced, Replace
from ..reasoning.schema import is_built_in
from ..vocabulary.terms import is_literal

_LOOKED_UP = 200


def warnings(base: KnowledgeBase, intents: Sequence[Intent], effects: Effects) -> list[Caution]:
    named = islice(dict.fromkeys(_stated_of(intents)), _LOOKED_UP)
    new = [term for term in named if not base.facts.stated.mentions(term)]
    if not new:
        return []
    restored = {term for added in effects.delta.added if added.triple not in effects.reasons for term in added.triple}
    cautions = []
    for entity, numbers in JournalIndex.revisions(term for term in new if term not in restored).items():
        if not numbers:
            continue
        revision = Revision.objects.select_related("change").get(number=numbers[0])
        if successor := history.merged_into(entity, revision):
            message = _("This names an entity that was merged into “%(name)s”, and so brings the duplicate back.")
            cautions.append(Caution("merged", message % {"name": base.names(successor)}, revision.number))
        elif any(one["op"] == "delete_entity" and one["entity"] == entity for one in revision.change.operations):
            message = _("This names “%(name)s”, which was deleted. Restore it to have its other statements back.")
            name = KnowledgeBase.at(revision.number - 1).names(entity)
            cautions.append(Caution("deleted", message % {"name": name}, revision.number))
    return cautions


def _stated_of(intents: Sequence[Intent]) -> Iterator[str]:
    for intent in intents:
        edit = intent.operation if isinstance(intent, Forced) else intent
        if isinstance(edit, Add | Replace):
            ends = (edit.statement if isinstance(edit, Add) else edit.replacement)[::2]
            yield from (end for end in ends if not is_literal(end) and not is_built_in(end))
