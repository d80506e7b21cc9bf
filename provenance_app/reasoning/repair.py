"""Strict edits are refused where they would make a violation. Forced ones repair it, and what that violates in turn."""

from collections.abc import Iterable, Sequence

from ..vocabulary import namespaces as ns
from ..vocabulary.delta import Delta
from ..vocabulary.refusal import Refusal
from ..vocabulary.spelling import canonical
from ..vocabulary.terms import Triple
from .add import add, unstate
from .checks.kinds import Kind, Kinds, is_common, is_schema, roles
from .checks.problem import Problem
from .checks.violations import ANYTHING, ENDS, Violations, is_datatype, is_misspelt, left_in_use, new_violations
from .contract import keeping
from .delete_entity import delete_entity
from .disassociate import disassociate, doomed_by
from .facts import Facts
from .operations import Cause, Caution, Edit, Mode, Namer, Reason, quoted
from .schema import is_built_in

_DEEPEST = 30
_NAMED = 5
_MUTUAL = (ns.EQUIVALENT_CLASS, ns.EQUIVALENT_PROPERTY, ns.INVERSE_OF)
_ORDER = ["kind-clash", "undeclared", "second-domain", "second-range"]
_FORCING = {
    "kind-clash": "delete it in its old kind",
    "undeclared": "declare it",
    "second-domain": "remove the old domain",
    "second-range": "remove the old range",
    "subproperty-domain": "add the missing subclass link or, after a removal, remove the subproperty link",
    "subproperty-range": "add the missing subclass link or, after a removal, remove the subproperty link",
    "class-in-use": "delete that property with its statements",
}


class Violated(Refusal):
    def __init__(self, violations: Sequence[Problem], name: Namer, *, can_force: bool = True) -> None:
        self.violations, self.messages = violations, [problem.message(name) for problem in violations[:100]]
        self.can_force = can_force and all(v.code in _FORCING and not is_misspelt(v) for v in violations)
        lines = [
            f"{message} ({v.code}) " + (f"Forcing would {_FORCING[v.code]}." if self.can_force else "")
            for v, message in zip(violations[:_NAMED], self.messages, strict=False)
        ]
        lines += [f"There are {len(violations) - _NAMED:,} more."] if len(violations) > _NAMED else []
        last = "An admin can force it." if self.can_force else "Forcing cannot repair that."
        super().__init__(" ".join(["This would break the schema.", *map(str.strip, lines), last]))


def check_request(fact: Triple, name: Namer) -> None:
    """Refuses a statement that no repair could make room for."""
    found = roles(fact)
    if len({term for term, _ in found}) < len(found):
        raise Refusal(f"{quoted(fact, name)} contradicts itself: it makes one term of two kinds (kind-clash).")
    changed = fact.subject if is_built_in(fact.object) or fact.predicate not in _MUTUAL else ""
    if is_schema(fact) and is_built_in(changed):
        raise Refusal(f"“{name(changed)}” belongs to the built-in vocabulary, which can be extended but not changed.")


def violations_made(
    before: Facts, after: Facts, delta: Delta, deleted: Iterable[str], *, outright: bool = False
) -> list[Problem]:
    found = new_violations(before, after, delta, outright=outright)
    found += [problem for cls in deleted for problem in left_in_use(before, after, cls)]
    return sorted(found, key=lambda v: _ORDER.index(v.code) if v.code in _ORDER else len(_ORDER))


def forced(before: Facts, edit: Edit, name: Namer, mode: Mode, depth: int = 0) -> Edit:
    """`edit` with its repairs. Each is a warning that follows the one which caused it, one level deeper."""
    deleted = {term for cause, term in edit.reasons.values() if cause == Cause.MENTIONS and isinstance(term, str)}
    for _round in range(_DEEPEST if depth < _DEEPEST else 0):
        after = before.after(edit.delta)
        found = violations_made(before, after, edit.delta, deleted, outright=True)
        if not found:
            return edit
        # What cannot be repaired may still go away with another repair.
        repairable = [v for v in found if v.code in _FORCING and not is_misspelt(v)]
        if not repairable:
            raise Violated(found, name)
        for number, violation in enumerate(repairable):
            if number and not _remains(before, after, violation):
                continue
            words, fix = _repair(before, after, violation, name, mode)
            reasons = {
                t: r if r.cause != Cause.ASKED else Reason(Cause.REPAIRS, violation.entity)
                for t, r in fix.reasons.items()
            }
            told = Caution(violation.code, f"{violation.message(name)} {words}", depth=depth)
            fix = forced(after, Edit(fix.delta, reasons, (told,)), name, mode, depth + 1)
            edit, after = edit.then(fix), after.after(fix.delta)
    raise Refusal("The repairs for this keep undoing each other, so it contradicts the schema.")


def _remains(before: Facts, after: Facts, violation: Problem) -> bool:
    if violation.code == "class-in-use":
        return violation in left_in_use(before, after, violation.entity)
    return violation in Violations(after, outright=True).of_term(violation.entity)


def _repair(before: Facts, after: Facts, violation: Problem, name: Namer, mode: Mode) -> tuple[str, Edit]:
    code, term, details = violation
    if code == "class-in-use":
        return "So that property is deleted, with its statements.", delete_entity(after, details[0], mode, name)
    if code == "kind-clash":
        if is_built_in(term) or is_common(term):
            raise Violated([violation], name, can_force=False)
        was = Kinds(before).of(term) or {Kind.INDIVIDUAL}
        old = next((kind for kind in map(Kind, details) if kind in was), Kind(details[0]))
        return f"So it is deleted as {old}.", _deleted_as(after, term, old)
    if code == "undeclared":
        return _declared(before, after, term, Kind(details[0]), name)
    predicate = ENDS[code.partition("-")[2]]
    if code.startswith("second-"):
        old_class = next((cls for cls in details if before.holds(Triple(term, predicate, cls))), details[0])
        return f"So “{name(old_class)}” is removed.", unstate(after, Triple(term, predicate, old_class), name)
    return _subproperty_fitted(before, after, violation, predicate, name)


def _deleted_as(facts: Facts, term: str, kind: Kind) -> Edit:
    removed = frozenset(s for s in facts.stated.mentioning(term) if (term, kind) in roles(canonical(s.triple)))
    removal = Edit(Delta(removed=removed), {s.triple: Reason(Cause.MENTIONS, term) for s in removed})
    if kind == Kind.INDIVIDUAL:
        return removal
    return keeping(facts, removal, term, lambda fact: term not in fact, keep_general=True)


def _declared(before: Facts, after: Facts, term: str, kind: Kind, name: Namer) -> tuple[str, Edit]:
    if Kinds(before).is_declared(term, kind, outright=True):  # Its declaration is what was removed.
        return f"So it is deleted as {kind}.", _deleted_as(after, term, kind)
    triples = [Triple(term, ns.TYPE, ns.CLASS if kind == Kind.CLASS else ns.PROPERTY)]
    if kind == Kind.PROPERTY and not after.objects(term, ns.SUBPROPERTY_OF):  # Otherwise it inherits them.
        triples += [Triple(term, end, ns.RESOURCE) for end in ENDS.values() if not after.objects(term, end)]
    edit = Edit()
    for triple in triples:
        edit = edit.then(add(after, triple, name))
    return "So it is declared.", edit


def _subproperty_fitted(
    before: Facts, after: Facts, violation: Problem, predicate: str, name: Namer
) -> tuple[str, Edit]:
    prop, (parent, own, wanted) = violation.entity, violation.details
    link, was_fitting = Triple(own, ns.SUBCLASS_OF, wanted), wanted in before.schema.superclasses(own)
    had_both = before.holds(Triple(prop, predicate, own)) and before.holds(Triple(parent, predicate, wanted))
    if was_fitting or (had_both and before.holds(Triple(prop, ns.SUBPROPERTY_OF, parent))):
        cut = _taken_from_under(after, Triple(prop, ns.SUBPROPERTY_OF, parent), name)
        return "So it is taken out from under that property.", cut
    if own in ANYTHING:
        removal = unstate(after, Triple(prop, predicate, own), name)
        return f"So it takes “{name(wanted)}”.", removal.then(add(after, Triple(prop, predicate, wanted), name))
    if is_built_in(own) or is_datatype(own) or is_datatype(wanted):
        raise Violated([violation], name, can_force=False)
    return f"So {quoted(link, name)} is added.", add(after, link, name)


def _taken_from_under(facts: Facts, link: Triple, name: Namer) -> Edit:
    """A contraction that keeps no link which would only have to be cut in its turn."""
    doomed, violations = doomed_by(facts, link), Violations(facts)

    def may_stay(fact: Triple) -> bool:
        return fact not in doomed and (fact.predicate != link.predicate or violations.fits(fact.subject, fact.object))

    return keeping(facts, disassociate(facts, link, name, doomed), link, may_stay, keep_general=True)
