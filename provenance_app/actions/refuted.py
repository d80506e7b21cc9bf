"""Facts that somebody removed are remembered, so that nothing brings one back unnoticed, even by inference."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from django.utils.translation import gettext as _

from ..models import Refutation, Revision, history
from ..models.changes import key_of
from ..reasoning.effects import Effects
from ..reasoning.operations import Cause, Caution, Namer, quoted
from ..vocabulary.namespaces import OWN
from ..vocabulary.spelling import canonical
from ..vocabulary.terms import Triple

_LOOKED_UP = 500
_QUOTED = 3


def by(effects: Effects) -> set[Triple]:
    """The facts that a change removes on purpose: those it names, and those whose statements it takes for them."""
    removed = {
        triple: reason
        for triple, reason in effects.reasons.items()
        if reason.cause != Cause.BELONGS and not triple.predicate.startswith(OWN)
    }
    facts = {canonical(triple) for triple in removed if triple in effects.removed}
    facts.update(reason.target for reason in removed.values() if isinstance(reason.target, Triple))
    return {fact for fact in facts if not effects.after.holds(fact)}


def returning(effects: Effects) -> list[Refutation]:
    if not effects.delta.added or not (effects.is_bulk or effects.gained):
        return []
    if not effects.is_bulk and len(effects.gained) <= _LOOKED_UP:
        return list(Refutation.objects.filter(key__in=[key_of(*fact) for fact in effects.gained]))
    every = Refutation.objects.iterator()
    return [one for one in every if effects.after.holds(one.fact) and not effects.before.holds(one.fact)]


def remember(revision: Revision, facts: Iterable[Triple], returned: list[Refutation]) -> None:
    for start in range(0, len(returned), _LOOKED_UP):
        Refutation.objects.filter(pk__in=[one.pk for one in returned[start : start + _LOOKED_UP]]).delete()
    rows = (Refutation(revision=revision, key=key_of(*fact), **fact._asdict()) for fact in facts)
    Refutation.objects.bulk_create(rows, batch_size=150)


def warnings(returned: Iterable[Refutation], name: Namer, undone: Collection[int] = ()) -> list[Caution]:
    """One for each decision, other than those that the change means to undo."""
    decisions = defaultdict(list)
    for refutation in returned:
        if refutation.revision_id not in undone:
            decisions[refutation.revision_id].append(refutation.fact)
    cautions = []
    for revision in history.listed().filter(number__in=decisions) if decisions else ():
        facts = sorted(decisions[revision.number])
        listed = ", ".join(quoted(fact, name) for fact in facts[:_QUOTED])
        if len(facts) > _QUOTED:
            listed = _("%(facts)s and %(count)s more") % {"facts": listed, "count": f"{len(facts) - _QUOTED:,}"}
        message = _("This brings back %(facts)s, which %(person)s removed in revision %(number)s (%(why)s).") % {
            "facts": listed,
            "person": revision.change.author,
            "number": revision.number,
            "why": (revision.change.reason or revision.change.title)[:200],
        }
        cautions.append(Caution("refuted", message, revision.number))
    return cautions
