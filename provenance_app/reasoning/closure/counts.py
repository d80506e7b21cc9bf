from dataclasses import dataclass, field

from ...vocabulary.tally import summed


@dataclass(frozen=True)
class Counts:
    """A fact that several rules give is credited to the first of: subproperty, a passing rule, transitivity."""

    explicit: dict[str, int] = field(default_factory=dict)
    """By property."""
    inferred: dict[str, int] = field(default_factory=dict)
    """By property."""
    by_rule: dict[str, int] = field(default_factory=dict)

    @property
    def facts(self) -> int:
        return sum(self.explicit.values()) + sum(self.inferred.values())

    def plus(self, other: "Counts") -> "Counts":
        return Counts(**{name: summed(counts, getattr(other, name)) for name, counts in vars(self).items()})
