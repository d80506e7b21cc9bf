"""Replace: a removal in either mode, then an add. Being more precise loses nothing."""

from ..vocabulary.spelling import canonical
from .add import add, unstate
from .contract import contract
from .disassociate import disassociate
from .facts import Facts
from .operations import Edit, Mode, Namer, Replace


def replace(facts: Facts, operation: Replace, name: Namer) -> Edit:
    old, new = canonical(operation.statement), operation.replacement
    if old == canonical(new):
        return add(facts, new, name)
    removal = disassociate(facts, old, name)
    without = facts.after(removal.delta)
    if without.after(add(without, new, name).delta).holds(old):
        unstated = unstate(facts, old, name)
        removal = Edit(unstated.delta, unstated.reasons)
    elif operation.mode == Mode.CONTRACT:
        removal = contract(facts, old, name, operation.keep_general)
    return removal.then(add(facts.after(removal.delta), new, name))
