"""For each property, where its facts can come from. Plans leave out whatever no statement uses."""

from collections.abc import Callable
from functools import cache, cached_property
from typing import NamedTuple

from .rules import End, Rule
from .schema import Reading
from .stated import Stated, only_objects
from .statements import Lookup
from .walks import reach


class Plan(NamedTuple):
    """The facts of a property are those stated for it or beneath it, and its `ruled` ones', moved by its `rules`."""

    forwards: list[Lookup]
    backwards: list[Lookup]
    rules: list[Rule]
    ruled: list[Reading]
    """The properties beneath it that have rules or are transitive."""
    passed: list[Reading]
    """Those of `ruled` that have rules."""
    transitive: bool
    beneath: list[Reading]
    """The other properties beneath it that have any fact."""
    above: list[Reading]


class ClassTest(NamedTuple):
    """Being at `end` of a fact of `property` gives `classes`. With no `lookup`, rules may put a node there."""

    property: str
    end: End
    classes: frozenset[str]
    lookup: Lookup | None


class Plans:
    """Plans hold nothing about any one entity, so all readers of the same statements can share them."""

    def __init__(self, stated: Stated) -> None:
        self.stated = stated
        self.of: Callable[[str], Plan] = cache(self._plan)
        self.class_tests: Callable[[frozenset[str] | None], list[ClassTest]] = cache(self._class_tests)
        self.is_recursive: Callable[[str], bool] = cache(self._is_recursive)

    @cached_property
    def live(self) -> frozenset[str]:
        """The properties that have any fact, rdf:type apart."""
        above = self.stated.schema.superproperties
        return frozenset(reading.property for prop in self.stated.properties for reading in above(prop))

    @cached_property
    def rules(self) -> list[Rule]:
        return [rule for rule in self.stated.schema.rules if rule.carried in self.live and rule.along in self.live]

    def _plan(self, prop: str) -> Plan:
        schema = self.stated.schema
        beneath = [sub for sub in schema.subproperties(prop) if sub.property in self.live]
        others = [sub for sub in beneath if sub != (prop, False)]
        passed = [sub for sub in others if any(rule.carried == sub.property for rule in self.rules)]
        return Plan(
            forwards=[lookup for sub in beneath for lookup in self._lookups(sub, False)],
            backwards=[lookup for sub in beneath for lookup in self._lookups(sub, True)],
            rules=[rule for rule in self.rules if rule.carried == prop],
            ruled=[sub for sub in others if sub in passed or sub.property in schema.transitive],
            passed=passed,
            transitive=prop in schema.transitive,
            beneath=others,
            above=sorted(schema.superproperties(prop) - {(prop, False)}),
        )

    def _lookups(self, sub: Reading, backwards: bool) -> list[Lookup]:
        reverse = sub.backwards != backwards
        lookups = self.stated.lookups(sub.property, reverse)
        if sub.backwards and sub.property in self.stated.valued:  # A literal cannot become a subject.
            return [only_objects(lookup, reverse, literals=False) for lookup in lookups]
        return lookups

    def needs(self, prop: str) -> list[str]:
        """The properties whose inferred facts this one is worked out from."""
        plan = self.of(prop)
        return [rule.along for rule in plan.rules] + [sub.property for sub in plan.passed]

    def _is_recursive(self, prop: str) -> bool:
        """Whether working it out leads to a property that needs itself."""
        return any(needed in reach(self.needs(needed), self.needs) for needed in reach([prop], self.needs))

    def _class_tests(self, among: frozenset[str] | None) -> list[ClassTest]:
        """The tests that could give one of the classes `among` (None for any), the cheap ones first."""
        if among is not None:
            narrowed = (test._replace(classes=test.classes & among) for test in self.class_tests(None))
            return [test for test in narrowed if test.classes]
        tests = []
        for prop in sorted(self.live):
            plan = self.of(prop)
            for end in End:
                if classes := self._classes_given(prop, end):
                    tests += [ClassTest(prop, end, classes, one) for one in self.stated.lookups(prop, bool(end))]
                    if plan.rules or (plan.transitive and plan.beneath) or self._is_flipped_onto(prop):
                        tests.append(ClassTest(prop, end, classes, None))
        return sorted(tests, key=lambda test: (test.lookup is None, -len(test.classes)))

    def _is_flipped_onto(self, prop: str) -> bool:
        return any(sub.backwards for sub in self.of(prop).beneath)

    def _classes_given(self, prop: str, end: End) -> frozenset[str]:
        """Those of the property, and of each above it that inherits every one of its facts.

        The others have a test of their own: a transitive one takes no link from a node to itself, and one that runs
        the other way takes no literal.
        """
        schema = self.stated.schema
        above = schema.superproperties(prop)
        sure = {prop} | {name for name, flipped in above if not flipped and name not in schema.transitive}
        return frozenset().union(*(schema.classes_at(name, end) for name in sure))
