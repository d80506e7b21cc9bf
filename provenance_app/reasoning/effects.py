"""The net effects of a list of operations: what a curator previews, and exactly what is committed."""

import copy
import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import filterfalse, islice
from typing import assert_never

from ..vocabulary.delta import Delta
from ..vocabulary.packed import gathered
from ..vocabulary.refusal import Refusal
from ..vocabulary.spelling import canonical
from ..vocabulary.terms import Statement, Triple, n_quad
from . import operations as ops
from .add import add, unstate
from .change_rules import add_rule, drop_rule, switch_rule
from .checks.violations import new_violations
from .contract import contract
from .cycles import new_cycle
from .delete_entity import delete_entity
from .difference import only_in
from .disassociate import disassociate
from .facts import Facts
from .merge import merge
from .operations import Cause, Caution, Edit, Namer, Operation, Reason
from .reduce import reduce
from .repair import Violated, check_request, forced, violations_made
from .replace import replace

BULK = 60_000
"""Past this many imported or reverted statements, the facts that follow are too many to work out for a preview."""
_LISTED_OF_BULK = 20_000


@dataclass(frozen=True)
class Effects:
    before: Facts
    after: Facts
    delta: Delta
    reasons: Mapping[Triple, Reason]
    warnings: tuple[Caution, ...] = ()
    bulk_from: int = BULK

    @property
    def is_bulk(self) -> bool:
        """Then `lost` and `gained` are left empty and uncounted, and only the first statements are listed."""
        return len(self.delta) - len(self.reasons) > self.bulk_from

    @property
    def counts(self) -> dict[str, int | None]:
        facts = {"lost": len(self.lost), "gained": len(self.gained)}
        statements = dict(zip(("removed", "added"), self.delta.triple_counts, strict=True))
        return {**statements, **(dict.fromkeys(facts) if self.is_bulk else facts)}

    @cached_property
    def removed(self) -> dict[Triple, list[str]]:
        """Each triple as written, with the sources that it is removed from."""
        return self._listed(0)

    @cached_property
    def added(self) -> dict[Triple, list[str]]:
        return self._listed(1)

    def _listed(self, side: int) -> dict[Triple, list[str]]:
        statements = (self.delta.removed, self.delta.added)[side]
        is_cut = self.is_bulk and len(statements) > BULK
        return _by_triple(islice(self.delta.sides[side], _LISTED_OF_BULK) if is_cut else statements)

    @cached_property
    def lost(self) -> list[Triple]:
        return [] if self.is_bulk else _in_order(only_in(self.before, self.after, self.delta.removed))

    @cached_property
    def gained(self) -> list[Triple]:
        return [] if self.is_bulk else _in_order(only_in(self.after, self.before, self.delta.added))

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the four lists. It leaves out the revision, so an unrelated commit does not change it."""
        digest = hashlib.sha256()
        for side, statements in enumerate((self.delta.removed, self.delta.added)):
            if self.is_bulk:
                digest.update(self.delta.sides[side].identities.tobytes() + b"\0")
            else:
                digest.update("".join(sorted(map(n_quad, statements))).encode() + b"\0")
        for facts in (self.lost, self.gained):
            digest.update("\n".join(map(" ".join, facts)).encode() + b"\0")
        return digest.hexdigest()

    def warning(self, *more: Caution, only: bool = False) -> "Effects":
        """The same effects with more warnings, or `only` these, and without working out again what is known."""
        other = copy.copy(self)
        object.__setattr__(other, "warnings", more if only else (*self.warnings, *more))
        return other


def effects_of(facts: Facts, operations: Sequence[Operation], name: Namer = str, *, strict: bool = False) -> Effects:
    """Raises Refusal for what may not be done, which if `strict` includes a new violation. Changes nothing."""
    after = excused = facts
    deltas: list[Delta] = []
    reasons: dict[Triple, Reason] = {}
    warnings: dict[Caution, None] = {}
    for operation in operations:
        edit = _edit(after, operation, name)
        if strict and edit.delta.added:
            for fact in _asked(edit):
                check_request(fact, name)
        before, after = after, after.after(edit.delta)
        deltas.append(edit.delta)
        reasons.update(edit.reasons)
        warnings.update(dict.fromkeys(edit.warnings))
        if isinstance(operation, ops.Restate):  # A revert or an import may bring a cycle; an edit beside it may not.
            excused = after if excused is before else excused.after(still_to_do(excused, edit.delta))
    effects = Effects(facts, after, deltas[0] if len(deltas) == 1 else Delta.net(deltas), reasons, tuple(warnings))
    if effects.is_bulk:
        if reasons:  # Its cycles could not be checked.
            raise Refusal("An import or revert of this size must be a change of its own, without other operations.")
        return effects.warning(Caution("facts-not-listed", "This is too large to list the facts that follow from it."))
    if strict:
        effects = effects.warning(*_violations(effects, excused, operations, name))
    if cycle := new_cycle(facts, after, effects.gained, name):
        if refusal := new_cycle(excused, after, effects.gained, name):
            raise refusal
        return effects.warning(Caution("part-cycle", str(cycle)))
    return effects


def _asked(edit: Edit) -> list[Triple]:
    added = {statement.triple for statement in edit.delta.added} if edit.reasons else set()
    return [canonical(t) for t, reason in edit.reasons.items() if reason.cause == Cause.ASKED and t in added]


def _violations(effects: Effects, excused: Facts, operations: Sequence[Operation], name: Namer) -> list[Caution]:
    """Refuses those that edits make, and warns of those that imports and reverts bring, which `excused` has."""
    delta, reasons = effects.delta, effects.reasons
    edited = Delta(*(frozenset(s for s in side if s[:3] in reasons) for side in (delta.removed, delta.added)))
    deleted = {operation.entity for operation in operations if isinstance(operation, ops.DeleteEntity)}
    merged = {reason.target for reason in reasons.values() if reason.cause == Cause.MERGED}
    made = violations_made(excused, effects.after, edited, deleted) if edited else []
    if made := [v for v in made if not (v.code == "literal-range" and v.entity in merged)]:  # It only changes hands.
        raise Violated(made, name)
    brought = new_violations(effects.before, effects.after, delta) if excused is not effects.before else []
    if not brought:
        return []
    message = f"Violations of the schema that this brings: {len(brought):,}. They will be listed under problems."
    return [Caution("violations", f"{message} The first: {brought[0].message(name)}")]


def _forced(facts: Facts, operation: ops.Editing, name: Namer) -> Edit:
    edit = _edit(facts, operation, name)
    asked = _asked(edit)
    for fact in asked:
        check_request(fact, name)
    mode = getattr(operation, "mode", ops.Mode.DISASSOCIATE)
    edit = forced(facts, edit, name, mode)
    for fact in asked * 2:  # A repair may delete the very property that it uses, which is then declared afresh.
        if not (after := facts.after(edit.delta)).stated.spelling(fact):
            edit = edit.then(forced(after, add(after, fact, name), name, mode))
    if not all(map(facts.after(edit.delta).stated.spelling, asked)):
        raise Refusal("This contradicts itself: the repairs that it needs would take it away again.")
    return edit


def _edit(facts: Facts, operation: Operation, name: Namer) -> Edit:
    match operation:
        case ops.Add(triple):
            return add(facts, triple, name)
        case ops.Unstate(triple):
            return unstate(facts, canonical(triple), name)
        case ops.Disassociate(triple):
            return disassociate(facts, canonical(triple), name)
        case ops.Contract(triple, keep_general):
            return contract(facts, canonical(triple), name, keep_general)
        case ops.Replace():
            return replace(facts, operation, name)
        case ops.DeleteEntity(entity, mode):
            return delete_entity(facts, entity, mode, name)
        case ops.Merge(entity, into):
            return merge(facts, entity, into, name)
        case ops.Reduce():
            return reduce(facts)
        case ops.AddRule(rule):
            return add_rule(facts, rule, name)
        case ops.SwitchRule(id, on):
            return switch_rule(facts, id, on)
        case ops.DropRule(id):
            return drop_rule(facts, id)
        case ops.Forced(inner):
            return _forced(facts, inner, name)
        case ops.Restate(delta, exact_for):
            return Edit(delta if exact_for is facts.statements else still_to_do(facts, delta))
    assert_never(operation)


def still_to_do(facts: Facts, delta: Delta) -> Delta:
    """`delta` without the removals of what is absent and the additions of what is present."""

    def is_present(statement: Statement) -> bool:
        return statement.source in facts.statements.sources(statement.triple)

    return Delta(gathered(filter(is_present, delta.removed)), gathered(filterfalse(is_present, delta.added)))


def _in_order(facts: Iterable[Triple]) -> list[Triple]:
    """The order of `sorted(facts)`; strings compare several times faster than named tuples."""
    return sorted(facts, key="\0".join)


def _by_triple(statements: Iterable[Statement]) -> dict[Triple, list[str]]:
    sources: dict[Triple, list[str]] = {}
    for statement in sorted(statements):
        sources.setdefault(statement.triple, []).append(statement.source)
    return sources
