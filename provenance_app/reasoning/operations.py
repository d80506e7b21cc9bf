"""What a curator can ask for. A change is a list of these, each seeing the result of those before it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from ..vocabulary.delta import Delta
from ..vocabulary.terms import Triple
from .rules import Rule
from .statements import Statements


class Mode(StrEnum):
    DISASSOCIATE = "disassociate"
    CONTRACT = "contract"


@dataclass(frozen=True)
class Add:
    statement: Triple


@dataclass(frozen=True)
class Disassociate:
    statement: Triple


@dataclass(frozen=True)
class Contract:
    statement: Triple
    keep_general: bool | None = None
    """By default true for a class or hierarchy fact ("not a Person, still an Actor"), and otherwise false."""


@dataclass(frozen=True)
class Unstate:
    statement: Triple


@dataclass(frozen=True)
class Replace:
    statement: Triple
    replacement: Triple
    mode: Mode = Mode.CONTRACT
    keep_general: bool = False


@dataclass(frozen=True)
class DeleteEntity:
    entity: str
    mode: Mode = Mode.DISASSOCIATE


@dataclass(frozen=True)
class Merge:
    entity: str
    into: str


@dataclass(frozen=True)
class Restate:
    """Removes and adds these very statements, as far as that is still possible. Reverts and imports come down to it."""

    delta: Delta
    exact_for: Statements | None = None
    """Statements of which it is known to be exact, which spares looking a million of them up."""


@dataclass(frozen=True)
class Reduce:
    """Removes every statement that the others imply."""


@dataclass(frozen=True)
class AddRule:
    rule: Rule


@dataclass(frozen=True)
class SwitchRule:
    id: str
    on: bool


@dataclass(frozen=True)
class DropRule:
    id: str


RuleChange = AddRule | SwitchRule | DropRule
Editing = Add | Disassociate | Contract | Unstate | Replace | DeleteEntity | Merge | Reduce | RuleChange


@dataclass(frozen=True)
class Forced:
    """An operation, with the repairs of whatever it violates."""

    operation: Editing


Operation = Editing | Forced | Restate


class Cause(StrEnum):
    ASKED = "asked"
    SUPPORTS = "supports"
    """It would bring back the fact that is being removed."""
    KEPT = "kept"
    MENTIONS = "mentions"
    BELONGS = "belongs"
    """It describes a name, time-span or dimension that only the deleted entity used."""
    MERGED = "merged"
    REPAIRS = "repairs"
    REDUNDANT = "redundant"


class Reason(NamedTuple):
    """Why a statement is removed or added, and the fact or entity whose removal that serves."""

    cause: Cause
    target: Triple | str | None = None


class Caution(NamedTuple):
    """A warning in a preview. It may refer to a `revision`, or to another `change`."""

    code: str
    message: str
    revision: int | None = None
    change: int | None = None
    depth: int | None = None
    """For a repair: 0 where the operation caused it, and otherwise one more than the repair which did."""


@dataclass(frozen=True)
class Edit:
    """What one operation does to the statements."""

    delta: Delta = field(default_factory=Delta)
    reasons: Mapping[Triple, Reason] = field(default_factory=dict)
    """By triple as written."""
    warnings: tuple[Caution, ...] = ()

    def then(self, later: "Edit") -> "Edit":
        return Edit(self.delta.then(later.delta), {**self.reasons, **later.reasons}, self.warnings + later.warnings)


Namer = Callable[[str], str]
"""From a term to what a message should call it."""


def quoted(fact: Triple, name: Namer) -> str:
    return "“" + " ".join(map(name, fact)) + "”"
