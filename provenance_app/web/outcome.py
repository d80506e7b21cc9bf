"""Effects as a page shows them: counts first, what matters next, and the rest folded."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from uuid import uuid4

from django.core.paginator import Page
from django.utils.text import Truncator, slugify
from django.utils.translation import gettext as _

from ..actions.authority import needs_admin
from ..actions.large_preview import preview_for
from ..models.notation import Intent, source_names, write_operation
from ..reasoning.effects import Effects
from ..reasoning.facts import Facts
from ..reasoning.leading import split
from ..reasoning.operations import Cause, Editing, Forced
from ..reasoning.repair import Violated
from ..vocabulary.spelling import canonical
from ..vocabulary.terms import Triple
from .access import user_of
from .comparison import before_and_after
from .intent import intent, named_facts
from .paging import page_of
from .reader import Reader, Sentence

_ROWS = 20


@dataclass(frozen=True)
class Line:
    sentence: Sentence
    reason: str = ""
    sources: Sequence[str] = ()


@dataclass(frozen=True)
class Listing:
    page: Page
    lines: list[Line]

    @property
    def count(self) -> int:
        return int(self.page.paginator.count)


class Outcome:
    """`key` keeps apart the lists of two outcomes on one page. `asked` are the facts that the curator named."""

    def __init__(self, reader: Reader, effects: Effects, asked: Sequence[Triple] = (), key: str = "") -> None:
        self.effects, self.key = effects, key
        self._reader = reader.merging(effects)
        lost, lost_too = split(effects.before, effects.lost, asked)
        gained, gained_too = split(effects.after, effects.gained, asked)
        self.removed = self._statements("removed", effects.removed)
        self.added = self._statements("added", effects.added)
        self.lost = self._facts("lost", lost, effects.before)
        self.lost_too = self._facts("lost-too", lost_too, effects.before)
        self.gained = self._facts("gained", gained, effects.after)
        self.gained_too = self._facts("gained-too", gained_too, effects.after)
        self.counts = effects.counts
        self.graphs = before_and_after(self._reader, effects, asked, [*lost, *gained])

    def _listing(self, name: str, triples: Sequence[Triple], line: Callable[[Triple], Line]) -> Listing:
        page = page_of(self._reader.request, triples, self.key + name, _ROWS)
        return Listing(page, list(map(line, page)))

    def _facts(self, name: str, changed: list[Triple], facts: Facts) -> Listing:
        return self._listing(name, changed, lambda fact: Line(self._reader.sentence(fact, facts.is_explicit(fact))))

    def _statements(self, name: str, side: dict[Triple, list[str]]) -> Listing:
        def line(triple: Triple) -> Line:
            return Line(
                self._reader.sentence(canonical(triple), True), self._reason(triple), source_names(side[triple])
            )

        return self._listing(name, list(side), line)

    def _reason(self, triple: Triple) -> str:
        reason = self.effects.reasons.get(triple)
        if reason is None:
            return ""
        target = reason.target or ""
        name = (
            self._reader.sentence(target).text if isinstance(target, Triple) else target and self._reader.name(target)
        )
        return {
            Cause.ASKED: _("Asked for."),
            Cause.SUPPORTS: _("It would bring back “%(name)s”."),
            Cause.KEPT: _("It was inferred, and is now stated so that it outlasts the removal."),
            Cause.MENTIONS: _("It mentions “%(name)s”."),
            Cause.BELONGS: _("It describes a name, date or dimension that only “%(name)s” used."),
            Cause.MERGED: _("It moves to “%(name)s”."),
            Cause.REPAIRS: _("It repairs a violation that concerns “%(name)s”."),
            Cause.REDUNDANT: _("It follows from the statements that stay."),
        }[reason.cause] % {"name": name}


@dataclass(frozen=True)
class Offer:
    """Previewed operations, with what their form must send for exactly those effects to be committed."""

    reader: Reader
    operations: Sequence[Intent]
    effects: Effects
    title: str
    next: str
    heading: str = ""
    meaning: str = ""
    is_forced: bool = False

    @property
    def is_allowed(self) -> bool:
        user = user_of(self.reader.request)
        return user.is_admin or (user.is_curator and not needs_admin(self.effects))

    @cached_property
    def outcome(self) -> Outcome:
        asked = [fact for operation in self.operations for fact in named_facts(operation)]
        return Outcome(self.reader, self.effects, asked, slugify(self.heading))

    @property
    def fields(self) -> dict[str, str]:
        return {
            "operations": json.dumps(list(map(write_operation, self.operations))),
            "fingerprint": self.effects.fingerprint,
            "form_key": str(uuid4()),
            "draft": str(draft.pk) if (draft := self.reader.vantage.draft) else "",
            "title": self.title,
            "next": self.next,
        }

    def called(self, heading: str) -> "Offer":
        return replace(self, heading=heading, meaning="")


def offer(
    reader: Reader, operations: Sequence[Intent], title: str, back: str, heading: str = "", meaning: str = ""
) -> Offer:
    """Without a `title`, the last operation in words is the title. An admin is offered by force what is refused."""
    user, is_forced = user_of(reader.request), False
    try:
        effects = preview_for(user, reader.base, list(map(write_operation, operations)))
    except Violated as refusal:
        if not (refusal.can_force and user.is_admin):
            raise
        operations, is_forced = [Forced(one) if isinstance(one, Editing) else one for one in operations], True
        effects = preview_for(user, reader.base, list(map(write_operation, operations)))
    title = title or intent(reader.across(effects), operations[-1])
    return Offer(reader, operations, effects, Truncator(title).chars(200), back, heading, meaning, is_forced)
