"""Adding a rule, switching one on or off, and dropping one."""

from collections.abc import Iterable
from dataclasses import replace

from ..vocabulary.delta import Delta
from ..vocabulary.refusal import Refusal
from ..vocabulary.sources import CURATORS
from ..vocabulary.terms import Statement, Triple
from . import rulebook as book
from .facts import Facts
from .operations import Cause, Edit, Namer, Reason
from .rules import PROVENANCE_RULES, Rule


def add_rule(facts: Facts, rule: Rule, name: Namer) -> Edit:
    rule = book.forwards(rule)
    if not book.is_free_id(rule.id, PROVENANCE_RULES) or any(other.id == rule.id for other in facts.stated.rulebook):
        raise Refusal(f"“{rule.id[:80]}” cannot name a rule. Give a new name of up to 60 letters, digits and hyphens.")
    if not book.is_possible(rule):
        raise Refusal("A rule passes an ordinary property along another; classes and the schema have rules already.")
    if rule.carried in facts.schema.transitive:
        raise Refusal(f"“{name(rule.carried)}” is transitive, and a rule cannot pass such a property on.")
    for other in facts.stated.rulebook:
        if replace(other, id=rule.id, kept=rule.kept) == rule and facts.stated.rulebook[other]:
            raise Refusal(f"The rule “{other.id}” already does that.")
    return _edit(facts.stated.mentioning(book.RULE + rule.id), book.triples_of(rule))


def switch_rule(facts: Facts, id: str, on: bool) -> Edit:
    rule, subject = _named(facts, id), book.RULE + id
    switches = {s for s in facts.stated.mentioning(subject) if s.predicate == book.SWITCHED}
    if facts.stated.rulebook[rule] == on:
        return Edit()
    is_default = on != (rule in book.READY)
    return _edit(switches, [] if is_default else [Triple(subject, book.SWITCHED, book.ON if on else book.OFF)])


def drop_rule(facts: Facts, id: str) -> Edit:
    if not book.is_free_id(_named(facts, id).id, PROVENANCE_RULES):
        raise Refusal(f"The rule “{id}” is built in. Switch it off instead.")
    return _edit(facts.stated.mentioning(book.RULE + id), [])


def _named(facts: Facts, id: str) -> Rule:
    for rule in facts.stated.rulebook:
        if rule.id == id:
            return rule
    raise Refusal(f"There is no rule “{id[:80]}”. There are: {', '.join(rule.id for rule in facts.stated.rulebook)}.")


def _edit(old: set[Statement], triples: Iterable[Triple]) -> Edit:
    new = {Statement(*triple, CURATORS) for triple in triples}
    return Edit(Delta(frozenset(old - new), frozenset(new - old)), {s.triple: Reason(Cause.ASKED) for s in old ^ new})
