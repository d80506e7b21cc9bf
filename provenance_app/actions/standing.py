"""How an open change stands now: its effects, how they have moved since it was submitted, and what it runs into."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from ..models import Change, Job, KnowledgeBase, User
from ..models.changes import PENDING
from ..models.notation import LISTS, Json, entities_in, write_effects
from ..reasoning.effects import Effects
from ..reasoning.operations import Caution
from ..vocabulary.refusal import Refusal, Unavailable
from .large_preview import InProgress, WorkedOut, preview_within
from .preview import effects_only

_MOST_COMPARED = 50
_SMALL = 1000
"""A pending change with more triples than this in its effects is compared only where the two share an entity."""


@dataclass(frozen=True)
class Standing:
    effects: Effects | None
    refusal: Refusal | None = None
    moved: Json | None = None
    """By list, what is `new` in it and what is `no_longer` in it; and the `counts` as submitted."""
    job: Job | None = None
    """Where a worker is still working the effects out."""


def standing(user: User, base: KnowledgeBase, change: Change, patience: float = 0) -> Standing:
    try:
        effects = preview_within(patience, user, base, change.operations)
    except InProgress as waiting:
        return Standing(None, job=waiting.job)
    except Unavailable:
        raise
    except Refusal as refusal:
        return Standing(None, refusal)
    now = write_effects(effects, base.revision)
    if change.is_open:
        effects = effects.warning(*_clashes(base, change, effects, entities_in(now)))
    has_moved = change.state in PENDING and change.submitted_effects["fingerprint"] != effects.fingerprint
    return Standing(effects, moved=_moved(change.submitted_effects, now) if has_moved else None)


def _moved(then: Json, now: Json) -> Json:
    def missing(rows: list[Json], others: list[Json], count: int | None) -> list[Json]:
        if count != len(others):  # That list was cut short, so what it lacks proves nothing.
            return []
        keys = set(map(_key, others))
        return [row for row in rows if _key(row) not in keys]

    lists = {
        name: {
            "new": missing(now[name], then[name], then["counts"][name]),
            "no_longer": missing(then[name], now[name], now["counts"][name]),
        }
        for name in LISTS
    }
    return {"since_revision": then["revision"], "counts": then["counts"], **lists}


def _key(row: Json) -> str:
    return json.dumps([row["subject"], row["predicate"], row["object"], row.get("sources")], sort_keys=True)


def _clashes(base: KnowledgeBase, change: Change, effects: Effects, entities: set[str]) -> Iterator[Caution]:
    """The pending changes that would alter this one's effects, or whose effects it would alter."""
    if effects.is_bulk or isinstance(effects, WorkedOut):
        return
    for other in (
        Change.objects.filter(state__in=PENDING).exclude(pk=change.pk).select_related("author")[:_MOST_COMPARED]
    ):
        counts = other.submitted_effects["counts"].values()
        is_small = None not in counts and sum(counts) <= _SMALL
        if None in counts or not (is_small or entities & entities_in(other.submitted_effects)):
            continue
        theirs = _try(base, other)
        if theirs is None:
            continue
        changes_schema = any(one.before.schema is not one.after.schema for one in (effects, theirs))
        if not changes_schema and not entities & entities_in(write_effects(theirs, base.revision)):
            continue
        if _alters(base, theirs, change, effects) or _alters(base, effects, other, theirs):
            message = _("This and “%(title)s” by %(person)s, which is also pending, would alter each other's effects.")
            yield Caution("pending-clash", message % {"title": other.title, "person": other.author}, change=other.pk)


def _try(base: KnowledgeBase, change: Change) -> Effects | None:
    try:
        return effects_only(base, change.operations)
    except Refusal:
        return None


def _alters(base: KnowledgeBase, first: Effects, second: Change, alone: Effects) -> bool:
    afterwards = _try(base.showing(first.after), second)
    return afterwards is None or afterwards.fingerprint != alone.fingerprint
