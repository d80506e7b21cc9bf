"""Undo: a revision reverted, or one entity restored, as operations of a new change."""

from itertools import chain, islice

from django.utils.translation import gettext as _

from ..models import JournalIndex, KnowledgeBase, Revision, history
from ..models.notation import Restore, Revert
from ..reasoning.delete_entity import delete_entity
from ..reasoning.effects import Effects
from ..reasoning.operations import Caution, Mode, Restate
from ..vocabulary.delta import Delta
from ..vocabulary.namespaces import TYPE
from ..vocabulary.refusal import Refusal
from ..vocabulary.sources import source_iri
from ..vocabulary.terms import is_literal

_MOST_CHECKED = 2000
_MOST_NAMED = 10


def restating(base: KnowledgeBase, intent: Revert | Restore) -> Restate:
    revision = Revision.objects.filter(number=intent.revision).only("number").first()
    if revision is None:
        raise Refusal(_("There is no revision %(number)s.") % {"number": intent.revision})
    if isinstance(intent, Revert):
        return _reverting(base, revision)
    before = KnowledgeBase.at(intent.revision - 1)
    its_own = delete_entity(before.facts, intent.entity, Mode.DISASSOCIATE, before.names).delta.removed
    return Restate(Delta(added=its_own & revision.delta().removed))


def _reverting(base: KnowledgeBase, revision: Revision) -> Restate:
    """What is left to undo of a large revision is told from the later ones, which spares looking up each statement."""
    delta = revision.delta().reversed()
    if not delta.is_packed or revision.number > base.revision:
        return Restate(delta)
    sources = {source_iri(name) for side in delta.sides for name in side.tally.sources}
    touching = {number for found in JournalIndex.revisions(sources).values() for number in found}
    later = Revision.objects.filter(number__gt=revision.number, number__lte=base.revision).only("number")
    since = Delta.net(one.delta() for one in later.order_by("number") if one.number in touching)
    removed, added = delta.sides[0] - since.removed, delta.sides[1] - since.added
    return Restate(Delta(removed.handy(), added.handy()), base.snapshot.statements)


def built_on(revert: Revert, delta: Delta, effects: Effects, upto: int) -> list[Caution]:
    """The later revisions that touched the same entities, those reached only by inference included."""
    inferred = () if effects.is_bulk else chain(effects.lost, effects.gained)
    triples = chain(sorted(islice(delta.removed, _MOST_CHECKED)), sorted(islice(delta.added, _MOST_CHECKED)), inferred)
    ends = (end for t in triples for end in (t[0], t[2] if t[1] != TYPE else t[0]) if not is_literal(end))
    if len(delta) > _MOST_CHECKED:  # Ask from the other side, since later revisions are usually few and small.
        numbers = _touching(revert.revision, upto)
    else:
        touched = JournalIndex.revisions(set(islice(ends, 4 * _MOST_CHECKED))).values()
        numbers = {number for found in touched for number in found if revert.revision < number <= upto}
    later = history.listed().filter(number__in=sorted(numbers)[-_MOST_NAMED:])
    wording = _("Revision %(number)s (“%(title)s”) came later and concerns the same entities, so it may build on this.")
    cautions = [Caution("built-on", wording % {"number": r.number, "title": r.change.title}, r.number) for r in later]
    if len(numbers) > _MOST_NAMED:
        more = _("So do %(count)s more revisions.") % {"count": f"{len(numbers) - _MOST_NAMED:,}"}
        cautions.append(Caution("built-on", more))
    return cautions


def _touching(number: int, upto: int) -> set[int]:
    numbers = set()
    for later in Revision.objects.filter(number__gt=number, number__lte=upto).only("number")[:200]:
        delta = later.delta()
        statements = islice(chain(delta.removed, delta.added), 100)
        ends = {end for s in statements for end in (s.subject, s.subject if s.predicate == TYPE else s.object)}
        if any(number in found for found in JournalIndex.revisions(ends).values()):
            numbers.add(later.number)
    return numbers
