"""What a caller asks to have drawn."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Node:
    id: str
    label: str
    kind: str  # activity, event, actor, thing, information, place or other
    href: str
    caption: str = ""  # the small line under the label; the kind, when empty
    focus: bool = False
    count_of_more: bool = False  # a folded crowd: "and 19,950 more"
    absent: bool = False  # given room but not drawn


@dataclass(frozen=True)
class Edge:
    source: str
    target: str
    label: str
    code: str
    href: str
    inferred: bool = False
    structural: bool = False  # from a whole to its part
    status: str = ""  # lost, added, target, or absent: given room but not drawn
    description: str = ""  # the whole sentence
