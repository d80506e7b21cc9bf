"""Statements against facts, and what each storage policy costs."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from ...actions import closure as closures
from ...actions.permission import require
from ...models import Closure, Job, KnowledgeBase, Role
from ...models.jobs import UNFINISHED
from ...models.notation import Json
from ...reasoning.policies import Policy
from ...vocabulary.refusal import Refusal
from ..access import needs, user_of
from ..reader import Reader, Shown
from ..rule_words import rule_words
from ..vantage import Vantage

_MEANINGS = {
    Policy.RULES: _("The three provenance rules and transitivity"),
    Policy.RDFS: _("Subclasses, subproperties, domains and ranges"),
    Policy.ALL: _("Every rule"),
}
_MOST_PROPERTIES = 20


@dataclass(frozen=True)
class Cost:
    policy: Policy
    meaning: str
    stored: Closure | None
    known: Json | None
    """Its counts: those stored, or else those last measured."""

    @property
    def growth(self) -> int:
        return round(100 * (self.known["facts"] / max(1, self.known["explicit"]) - 1)) if self.known else 0

    @property
    def saving(self) -> int:
        return (
            round(100 * (1 - self.known["explicit"] / self.known["facts"])) if self.known and self.known["facts"] else 0
        )


@dataclass(frozen=True)
class Bar:
    name: Shown
    stated: int
    inferred: int
    longest: int
    help: str = ""

    @property
    def widths(self) -> tuple[str, str]:
        stated, inferred = (f"{99 * count / self.longest:.2f}%" for count in (self.stated, self.inferred))
        return stated, inferred


@needs(Role.VIEWER)
def closure(request: HttpRequest) -> HttpResponse:
    reader = Reader(request, Vantage(KnowledgeBase.current()))
    costs = [_cost(policy) for policy in closures.STORED]
    known = {cost.policy.value: cost.known for cost in costs if cost.known}
    shown = known.get(request.GET.get("policy", "")) or next(reversed(known.values()), None)
    context = {
        "costs": costs,
        "shown": shown,
        "is_huge": reader.base.size > closures.OPEN_TO_ALL,
        "jobs": Job.objects.filter(kind__in=[closures.BUILD, closures.UPDATE], state__in=UNFINISHED),
    }
    return reader.render("closure.html", {**context, **(_charts(reader, shown) if shown else {})})


def _cost(policy: Policy) -> Cost:
    stored = Closure.objects.filter(policy=policy).first()
    return Cost(policy, str(_MEANINGS[policy]), stored, closures.last_counted(policy))


def _charts(reader: Reader, known: Json) -> dict[str, list[Bar]]:
    by_rule, by_property, inferred = known["by_rule"], known["by_property"], known["inferred_by_property"]
    longest = max([1, known["explicit"], *by_rule.values()])
    rules = [Bar(Shown(str(_("Stated"))), known["explicit"], 0, longest)]
    for rule in sorted(by_rule, key=by_rule.get, reverse=True):
        rules.append(Bar(Shown(rule), 0, by_rule[rule], longest, rule_words(reader, rule)))
    most = sorted(by_property, key=by_property.get, reverse=True)[:_MOST_PROPERTIES]
    props = [
        Bar(reader.property(p), by_property[p] - inferred.get(p, 0), inferred.get(p, 0), by_property[most[0]])
        for p in most
    ]
    return {"by_rule": rules, "by_property": props}


@needs(Role.CURATOR)
@require_POST
def change(request: HttpRequest) -> HttpResponse:
    user, policy = user_of(request), request.POST.get("policy", "")
    if "measure" in request.POST:
        for each in closures.STORED:
            if not Closure.objects.filter(policy=each).exists():
                closures.measure(user, each)
        return redirect("closure")
    require(user, Role.ADMIN)
    if policy not in closures.STORED:
        raise Refusal(str(_("There is no such policy.")))
    if "drop" in request.POST:
        closures.drop(user, Policy(policy))
        return redirect("closure")
    return redirect(closures.choose(user, Policy(policy)))
