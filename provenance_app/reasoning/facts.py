"""What holds, worked out on demand. A question costs what it touches; nothing is ever closed over the whole.

A *link* is a fact that holds without the help of transitivity. Rules are walked along links only, which gives the same
facts and keeps a walk over a deep hierarchy linear. No rule concludes a transitive property from a node to itself.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from math import inf

from ..vocabulary.delta import Delta
from ..vocabulary.namespaces import TYPE
from ..vocabulary.terms import Triple, is_literal
from .plans import Plan, Plans
from .policies import Policy
from .rules import PART_OF, End
from .schema import Schema
from .stated import Stated
from .statements import Statements, overlay
from .walks import Fixpoint, Search, on_cycles, reach

_Question = tuple[str, str, bool, bool]
"""Property, node, backwards, and whether links are enough."""
_Pattern = tuple[str, str, str]
_ANY = ""


class Facts:
    """It remembers its answers, so make one for each request, and do not share it between threads."""

    def __init__(
        self, statements: Statements, plans: Plans | None = None, *, policy: Policy = Policy.ALL, most: float = inf
    ) -> None:
        """`policy` says which rules count. A difference of more than `most` facts is given up as TooLarge."""
        self.statements, self.policy, self.most = statements, policy, most
        self.plans = plans or Plans(Stated(statements, policy))
        self.stated = self.plans.stated
        self._answers: dict[_Question, set[str]] = {}
        self._recursive_answers = Fixpoint(self._work_out)
        self._on_cycle: dict[str, dict[str, bool]] = {}
        self._search = Search(self._earlier)

    @cached_property
    def schema(self) -> Schema:
        return self.stated.schema

    def after(self, delta: Delta) -> "Facts":
        return Facts(overlay(self.statements, delta), policy=self.policy, most=self.most) if delta else self

    def is_explicit(self, fact: Triple) -> bool:
        return self.stated.holds(fact)

    def holds(self, fact: Triple) -> bool:
        if fact[1] == TYPE:
            return fact[2] in self.classes(fact[0], frozenset([fact[2]]))
        return self._search.succeeds(fact)

    def objects(self, subject: str, prop: str) -> set[str]:
        return self.ends(prop, subject, False)

    def subjects(self, prop: str, value: str) -> set[str]:
        return self.ends(prop, value, True)

    def ends(self, prop: str, node: str, backwards: bool) -> set[str]:
        """The far ends of a node's facts. The set is shared: do not change it."""
        if prop == TYPE:
            return self.members(node) if backwards else self.classes(node)
        return self._answer((prop, node, backwards, False))

    def links(self, prop: str, node: str, backwards: bool) -> set[str]:
        return self._answer((prop, node, backwards, True))

    def links_of_all(self, prop: str, nodes: Iterable[str], backwards: bool) -> set[str]:
        """The far ends of many nodes' links. Where no rule has a say, that is the statements' alone."""
        plan = self.plans.of(prop)
        if plan.rules or plan.passed:
            return set().union(*(self.links(prop, node, backwards) for node in nodes))
        found: set[str] = set()
        for node in nodes:
            for lookup in plan.backwards if backwards else plan.forwards:
                found.update(lookup(node))
        return found

    def of(self, prop: str) -> Iterator[Triple]:
        """Every fact of one property."""
        nodes = self.nodes(*self.plans.live, TYPE) if prop == TYPE else self.nodes(prop)
        return (Triple(node, prop, value) for node in nodes for value in self.objects(node, prop))

    def __iter__(self) -> Iterator[Triple]:
        for prop in sorted(self.plans.live | {TYPE}):
            yield from self.of(prop)

    def nodes(self, *props: str) -> set[str]:
        """All that could be at either end of a fact of these properties, literals apart."""
        needed = reach(props, self.plans.needs)
        stated = {sub.property for prop in needed for sub in self.schema.subproperties(prop)}
        return {end for prop in stated for s, _, o in self.stated.facts(prop) for end in (s, o) if not is_literal(end)}

    def classes(self, entity: str, among: frozenset[str] | None = None) -> set[str]:
        """The classes of an entity; much faster when narrowed to those `among` a few."""
        if is_literal(entity):
            return set()
        found: set[str] = set()
        for cls in self.stated.classes(entity):
            found |= self.schema.superclasses(cls)
        if among is not None:
            found &= among
        for prop, end, classes, lookup in self.plans.class_tests(among):
            if not classes <= found and (lookup(entity) if lookup else self.is_at(entity, prop, end)):
                found |= classes
        return found

    def members(self, cls: str) -> set[str]:
        found = {member for sub in self.schema.subclasses(cls) for member in self.stated.members(sub)}
        tests = self.plans.class_tests(frozenset([cls]))
        for prop, end in {(test.property, test.end) for test in tests if test.lookup}:
            found.update(fact[end] for fact in self.stated.facts(prop) if not is_literal(fact[end]))
        ruled = [test for test in tests if not test.lookup]
        undecided = self.nodes(*(test.property for test in ruled)) - found
        return found | {node for node in undecided if any(self.is_at(node, t.property, t.end) for t in ruled)}

    def is_at(self, node: str, prop: str, end: End) -> bool:
        return self._search.succeeds((_ANY, prop, node) if end else (node, prop, _ANY))

    def is_on_cycle(self, prop: str, node: str) -> bool:
        """It settles all that is above the node too, so asking along a whole chain is linear."""
        known = self._on_cycle.setdefault(prop, {})

        def unsettled(part: str) -> set[str]:
            return {whole for whole in self.links(prop, part, prop in PART_OF) if whole not in known}

        if node not in known:
            above = reach([node], unsettled)
            cyclic = set().union(*on_cycles(above, unsettled))
            known.update({one: one in cyclic for one in above})
        return known[node]

    def _answer(self, question: _Question) -> set[str]:
        answer = self._answers.get(question)
        if answer is None:
            if self.plans.is_recursive(question[0]):
                return self._recursive_answers.value(question)
            answer = self._answers[question] = self._work_out(question)
        return answer

    def _work_out(self, question: _Question) -> set[str]:
        prop, node, backwards, links_only = question
        if not backwards and is_literal(node):
            return set()
        plan = self.plans.of(prop)
        if plan.transitive and not links_only:
            found = reach(self.links(prop, node, backwards), lambda near: self.links(prop, near, backwards))
        else:
            found = set()
            near_end, far_end = (End.OBJECT, End.SUBJECT) if backwards else (End.SUBJECT, End.OBJECT)
            for near in self._move(plan, {node}, near_end, back=True) if plan.rules else (node,):
                for lookup in plan.backwards if backwards else plan.forwards:
                    found.update(lookup(near))
                for sub, flipped in plan.passed if links_only else plan.ruled:
                    ends = self._answer((sub, near, backwards != flipped, links_only))
                    if not flipped:
                        found |= ends
                    elif not is_literal(near):
                        found.update(end for end in ends if not is_literal(end))
            if plan.rules:
                found = self._move(plan, found, far_end, back=False)
        if plan.transitive and node in found and not self.stated.holds(Triple(node, prop, node)):
            found.discard(node)
        return found

    def _move(self, plan: Plan, nodes: set[str], end: End, *, back: bool) -> set[str]:
        """Where rules take that end of a fact from `nodes` or, going `back`, where they could have taken it from."""
        moves = [(rule.along, rule.backwards != back) for rule in plan.rules if rule.end == end]

        def step(node: str) -> list[str]:
            moved = [far for along, backwards in moves for far in self.links(along, node, backwards)]
            return moved if end else [far for far in moved if not is_literal(far)]

        return reach(nodes, step) if moves else nodes

    def _earlier(self, pattern: _Pattern) -> list[_Pattern] | None:
        """None where a statement gives the pattern, else the patterns that would each give it in one step."""
        subject, prop, value = pattern
        if subject[:1] == '"':
            return []
        plan = self.plans.of(prop)
        if not subject or not value:
            node = subject or value
            for lookup in plan.forwards if subject else plan.backwards:
                ends = lookup(node)
                if ends and (not plan.transitive or any(end != node for end in ends)):
                    return None
        elif plan.transitive:
            return self._earlier_on_chain(subject, prop, value)
        else:
            for lookup in plan.forwards:
                if value in lookup(subject):
                    return None
        earlier = []
        for sub, flipped in plan.ruled if subject and value else plan.passed:
            earlier.append((value, sub, subject) if flipped else (subject, sub, value))
        for rule in plan.rules:
            if moved := pattern[rule.end]:
                for origin in self.links(rule.along, moved, not rule.backwards):
                    earlier.append((subject, prop, origin) if rule.end else (origin, prop, value))
        return earlier

    def _earlier_on_chain(self, subject: str, prop: str, value: str) -> list[_Pattern] | None:
        """Walks from the part up to the whole, since things have few wholes and many parts."""
        if subject == value:
            return None if self.stated.holds(Triple(subject, prop, value)) else []
        if prop in PART_OF:
            wholes = self.links(prop, value, True)
            return None if subject in wholes else [(subject, prop, whole) for whole in wholes]
        wholes = self.links(prop, subject, False)
        return None if value in wholes else [(whole, prop, value) for whole in wholes]
