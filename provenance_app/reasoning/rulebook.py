"""Rules as statements, so that changing one is previewed, reviewed, versioned and reverted like any other change."""

import re
from collections.abc import Iterator

from ..vocabulary import namespaces as ns
from ..vocabulary.crm import crm
from ..vocabulary.spelling import canonical_property
from ..vocabulary.terms import Triple, is_literal, literal
from .rules import GENERAL, TRANSITIVE, End, Rule
from .statements import Statements

RULE = ns.OWN + "rule:"
PASSES, FROM_ITS, ALONG, DIRECTION, ON_CONTRACTION, SWITCHED = (
    ns.OWN + "rules#" + name for name in ("passes", "fromIts", "along", "direction", "onContraction", "isSwitched")
)
PREDICATES = frozenset({PASSES, FROM_ITS, ALONG, DIRECTION, ON_CONTRACTION, SWITCHED})
ON, OFF = literal("on"), literal("off")
_OBJECT, _BACKWARDS, _KEPT = literal("object"), literal("backwards"), literal("kept")
_ID = re.compile(r"[A-Za-z][A-Za-z0-9-]{0,59}")

READY = (
    Rule("place-down", carried=crm("P7"), end=End.SUBJECT, along=crm("P9"), kept=True),
    Rule("keeper-down", carried=crm("P50"), end=End.SUBJECT, along=crm("P46"), kept=True),
)
"""Off until an admin switches them on."""


def is_free_id(id: str, built_in: tuple[Rule, ...]) -> bool:
    return bool(_ID.fullmatch(id)) and id not in {TRANSITIVE, *GENERAL, *(rule.id for rule in (*built_in, *READY))}


def forwards(rule: Rule) -> Rule:
    """The same rule, without inverse names."""
    (carried, turned), (along, reverse) = canonical_property(rule.carried), canonical_property(rule.along)
    return Rule(
        rule.id, carried, End(2 - rule.end) if turned else rule.end, along, rule.kept, rule.backwards != reverse
    )


def is_possible(rule: Rule) -> bool:
    return {rule.carried, rule.along}.isdisjoint({ns.TYPE, *ns.SCHEMA_PREDICATES, *PREDICATES})


def triples_of(rule: Rule) -> list[Triple]:
    values = {
        PASSES: rule.carried,
        FROM_ITS: _OBJECT if rule.end else literal("subject"),
        ALONG: rule.along,
        DIRECTION: _BACKWARDS if rule.backwards else literal("forwards"),
        ON_CONTRACTION: _KEPT if rule.kept else literal("dropped"),
    }
    return [Triple(RULE + rule.id, predicate, value) for predicate, value in values.items()]


def rulebook(statements: Statements, built_in: tuple[Rule, ...]) -> dict[Rule, bool]:
    """Every rule, and whether it is on."""

    def is_set(rule: Rule, value: str) -> bool:
        return value in statements.lookup(SWITCHED, False)(RULE + rule.id)

    book = {rule: not is_set(rule, OFF) for rule in built_in} | {rule: is_set(rule, ON) for rule in READY}
    return book | {rule: not is_set(rule, OFF) for rule in _own(statements) if is_free_id(rule.id, built_in)}


def _own(statements: Statements) -> Iterator[Rule]:
    """One that has lost a part, as when its property is deleted, is no rule."""
    pairs = statements.pairs(PASSES) if PASSES in statements.tally.predicates else ()
    for subject in sorted({subject for subject, _ in pairs if subject.startswith(RULE)}):
        parts = [statements.lookup(p, False)(subject) for p in (PASSES, FROM_ITS, ALONG, DIRECTION, ON_CONTRACTION)]
        if all(len(values) == 1 for values in parts):
            carried, end, along, direction, kept = (next(iter(values)) for values in parts)
            moves = End.OBJECT if end == _OBJECT else End.SUBJECT
            rule = forwards(
                Rule(subject.removeprefix(RULE), carried, moves, along, kept == _KEPT, direction == _BACKWARDS)
            )
            if is_possible(rule) and not is_literal(carried) and not is_literal(along):
                yield rule
