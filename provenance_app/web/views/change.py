"""A change's page: the author's intent, its effects, and the discussion."""

from collections.abc import Callable
from dataclasses import replace

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from ...actions import commit, propose, review
from ...actions.compare import difference
from ...actions.preview import read_operations
from ...actions.standing import standing
from ...models import Change, KnowledgeBase, Role, User
from ...models.notation import LISTS, Json, read_reasons, read_triple
from ...reasoning.effects import Effects
from ...reasoning.leading import split
from ...vocabulary.refusal import Refusal
from ...vocabulary.spelling import canonical
from ..access import needs, user_of
from ..downloads import effects_sheet, is_download
from ..intent import intent, named_facts
from ..outcome import Outcome
from ..paging import page_of
from ..reader import Reader, Sentence
from ..vantage import Vantage, gathered

_CHECKS: dict[str, Callable[[User, Change], None]] = {
    "edit": propose.check_edit,
    "submit": review.check_submit,
    "withdraw": review.check_withdraw,
    "request_changes": review.check_request_changes,
    "reject": review.check_reject,
    "comment": review.check_comment,
    "approve": commit.check_approve,
    "commit": commit.check_commit,
}


@needs(Role.VIEWER)
def change(request: HttpRequest, id: int) -> HttpResponseBase:
    return show(request, get_object_or_404(Change, pk=id))


def show(request: HttpRequest, change: Change, refusal: Refusal | None = None) -> HttpResponseBase:
    """With a `refusal` it is the answer to a step that failed, and keeps what was typed."""
    context: dict[str, object] = {"refusal": refusal}
    effects: Effects | None
    if change.state == Change.State.COMMITTED:
        base, done = difference(change.revision.number - 1, change.revision.number)
        effects = replace(done, reasons=read_reasons(change.revision.effects))
        if change.revision.effects["counts"]["lost"] is None:
            effects = replace(effects, bulk_from=0)
        reader = Reader(request, Vantage(base))
        context["warnings"] = change.revision.effects.get("warnings", [])
    else:
        base = KnowledgeBase.latest() if change.is_open else KnowledgeBase.at(change.submitted_effects.get("revision"))
        now, reader = standing(user_of(request), base, change), Reader(request, Vantage(base))
        effects = now.effects
        context |= {"impossible": now.refusal, "job": now.job, "warnings": effects.warnings if effects else ()}
        if now.moved and effects:
            then = KnowledgeBase.at(now.moved["since_revision"])
            context |= {"moved": _moved(reader.on(base, then.names), now.moved), "then": now.moved}
    if effects and is_download(request):
        return effects_sheet(reader, change.title, effects)
    intents = read_operations(change.operations)
    page, namer = (
        page_of(request, list(enumerate(intents)), "operations"),
        reader.across(effects) if effects else reader,
    )
    asked = [fact for one in intents for fact in named_facts(one)]
    context |= {
        "change": change,
        "intents": [(position, intent(namer, one)) for position, one in page],
        "page": page,
        "outcome": effects and Outcome(reader, effects, asked),
        "remarks": change.remarks.select_related("author"),
        "may": {name: _passes(check, user_of(request), change) for name, check in _CHECKS.items()},
        "is_gathering": gathered(request) == change,
        "try_on": asked[0].subject if asked else "",
    }
    return reader.render("changes/change.html", context, refusal.status if refusal else 200)


def _passes(check: Callable[[User, Change], None], user: User, change: Change) -> bool:
    try:
        check(user, change)
    except Refusal:
        return False
    return True


def _moved(reader: Reader, moved: Json) -> list[tuple[str, list[Sentence], int]]:
    headings = {
        "removed": (_("Now also removes"), _("No longer removes")),
        "added": (_("Now also adds"), _("No longer adds")),
        "lost": (_("Now also loses"), _("No longer loses")),
        "gained": (_("Now also gains"), _("No longer gains")),
    }
    groups = []
    for name in LISTS:
        for heading, rows in zip(headings[name], (moved[name]["new"], moved[name]["no_longer"]), strict=True):
            stated = {canonical(read_triple(row)): row.get("explicit", True) for row in rows}
            leading, dragged = split(reader.facts, list(stated), {fact for fact in stated if stated[fact]})
            if shown := (leading or dragged)[:10]:
                groups.append(
                    (heading, [reader.sentence(fact, stated[fact]) for fact in shown], len(rows) - len(shown))
                )
    return groups
