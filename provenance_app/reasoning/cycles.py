"""Published data has part-of cycles and is accepted, but an edit may not put anything on one for the first time."""

from collections.abc import Iterable

from ..vocabulary.refusal import Refusal
from ..vocabulary.terms import Triple
from .facts import Facts
from .operations import Namer
from .rules import PART_OF
from .walks import shortest_path


class NewCycle(Refusal):
    def __init__(self, prop: str, cycle: list[str], name: Namer) -> None:
        shown = [f"“{name(node)}”" for node in cycle[:12]] + (["…"] if len(cycle) > 12 else [])
        way = f" {name(prop)} ".join(shown)
        super().__init__(f"This makes a cycle, in which “{name(cycle[0])}” is part of itself: {way}.")
        self.cycle = cycle


def new_cycle(before: Facts, after: Facts, gained: Iterable[Triple], name: Namer) -> NewCycle | None:
    """A cycle through something that was on none before."""
    for whole, prop, part in sorted(fact for fact in gained if fact.predicate in PART_OF):
        if whole in after.links(prop, part, True) and after.holds(Triple(part, prop, whole)):
            above = after.subjects(prop, whole) | {whole}
            on_it = {node for node in above if node == part or after.holds(Triple(part, prop, node))}
            for node in sorted(on_it, key=lambda node: (node != whole, node)):
                if not cycle_through(before, prop, node):
                    return NewCycle(prop, cycle_through(after, prop, node), name)
    return None


def cycle_through(facts: Facts, prop: str, node: str) -> list[str]:
    """The shortest way from a whole down to itself, or []."""
    return shortest_path(node, node, lambda part: sorted(facts.links(prop, part, True)))[::-1]
