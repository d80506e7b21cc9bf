"""The rules, explained, and the forms that change them."""

from collections import Counter
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from ...actions.closure import last_counted
from ...models import Role
from ...reasoning import rules as built_in
from ...reasoning.closure.matrices import closure_in_parts
from ...reasoning.operations import AddRule, DropRule, SwitchRule
from ...reasoning.policies import Policy
from ...reasoning.rulebook import is_free_id
from ...reasoning.rules import End, Rule
from ...vocabulary.refusal import Refusal
from .. import choices
from ..access import needs, readable
from ..drawing import Drawing, Edge, Node, draw
from ..outcome import offer
from ..reader import Reader
from ..rule_words import rule_words

_LARGEST_COUNTED = 100_000
"""Above this many statements the counts are those of the closure that was last stored or measured."""
_FIXED = [built_in.TRANSITIVE, built_in.SUBPROPERTY, built_in.SUBCLASS, *built_in.TYPING.values(), built_in.HIERARCHY]


class RuleForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=60, help_text=_("Proofs cite the rule by this."))
    carried = forms.ChoiceField(label=_("This property of a thing"))
    along = forms.ChoiceField(label=_("passes along this link of that thing"))
    kept = forms.BooleanField(label=_("Contraction keeps what it concluded"), required=False, initial=True)

    def __init__(self, reader: Reader, *args: Any) -> None:
        super().__init__(*args)
        for field in ("carried", "along"):
            self.fields[field].choices = choices.links(reader)  # type: ignore[attr-defined]

    def rule(self) -> Rule:
        data = self.cleaned_data
        (carried, turned), (along, backwards) = choices.read_option(data["carried"]), choices.read_option(data["along"])
        end = End.OBJECT if turned else End.SUBJECT
        return Rule(slugify(data["name"]).replace("_", "-"), carried, end, along, data["kept"], backwards)


@readable
def rules(request: HttpRequest) -> HttpResponse:
    reader = Reader(request)
    counts = _counts(reader)

    def described(id: str) -> dict[str, object]:
        return {"id": id, "words": rule_words(reader, id), "count": counts and counts["by_rule"].get(id, 0)}

    book = [
        {
            **described(rule.id),
            "on": on,
            "kept": rule.kept,
            "is_own": is_free_id(rule.id, built_in.PROVENANCE_RULES),
            "drawing": _picture(reader, rule),
        }
        for rule, on in reader.facts.stated.rulebook.items()
    ]
    return reader.render("schema/rules.html", {"book": book, "fixed": list(map(described, _FIXED)), "counts": counts})


def _counts(reader: Reader) -> dict[str, Any] | None:
    def count() -> dict[str, Any]:
        by_rule = sum((Counter(counts.by_rule) for _table, counts in closure_in_parts(reader.facts)), Counter[str]())
        return {"revision": reader.base.revision, "by_rule": by_rule}

    return reader.base.derived("rules", count) if reader.base.size <= _LARGEST_COUNTED else last_counted(Policy.ALL)


def _picture(reader: Reader, rule: Rule) -> Drawing:
    schema = reader.facts.schema

    def node(id: str, *ends: tuple[str, End]) -> Node:
        wanted = sorted(cls for end in ends for cls in schema.wanted_classes(*end))
        cls = max(wanted, key=lambda cls: len(schema.superclasses(cls)), default="")
        return Node(id, id, "other", "", reader.name(cls) if cls else str(_("anything")))

    def edge(source: str, prop: str, target: str, turned: bool, **looks: Any) -> Edge:
        name, ends = reader.property(prop), (target, source) if turned else (source, target)
        return Edge(*ends, name.text, name.code, "", status="", description=f"{ends[0]} {name.text} {ends[1]}", **looks)

    near, far = (End.OBJECT, End.SUBJECT) if rule.backwards else (End.SUBJECT, End.OBJECT)
    nodes = [node(id, (rule.along, end), (rule.carried, rule.end)) for id, end in (("A", near), ("B", far))]
    nodes.append(node("X", (rule.carried, End(2 - rule.end))))
    edges = [edge("A", rule.along, "B", rule.backwards, inferred=False, structural=True)]
    edges += [edge(end, rule.carried, "X", bool(rule.end), inferred=end == "B", structural=False) for end in "AB"]
    return draw(nodes, edges, title=rule_words(reader, rule.id))


@needs(Role.ADMIN)
def add(request: HttpRequest) -> HttpResponse:
    reader = Reader.writing(request)
    form, back = RuleForm(reader, request.POST or None), reverse("rules")
    if form.is_valid():
        try:
            return reader.render("preview.html", {"offer": offer(reader, [AddRule(form.rule())], "", back)})
        except Refusal as refusal:
            if refusal.status != 400:
                raise
            form.add_error(None, str(refusal))
    lead = _("For example, “took place at” passes along “consists of”. An inverse name turns either one round.")
    return reader.render("form.html", {"form": form, "title": _("A new rule"), "lead": lead, "back": back})


@needs(Role.ADMIN)
def switch(request: HttpRequest) -> HttpResponse:
    reader, id, to = Reader.writing(request), request.GET.get("rule", ""), request.GET.get("to")
    operation = DropRule(id) if to == "gone" else SwitchRule(id, to == "on")
    return reader.render("preview.html", {"offer": offer(reader, [operation], "", reverse("rules"))})
