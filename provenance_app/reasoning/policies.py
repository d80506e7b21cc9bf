"""The paper's four storage policies: which inferred facts are stored beside the statements."""

from enum import StrEnum


class Policy(StrEnum):
    NONE = "none"
    RULES = "rules"
    """The provenance rules and transitivity alone."""
    RDFS = "rdfs"
    ALL = "all"

    @property
    def has_rules(self) -> bool:
        return self in (Policy.RULES, Policy.ALL)

    @property
    def has_rdfs(self) -> bool:
        return self in (Policy.RDFS, Policy.ALL)
