"""A section measures figures, which are saved as JSON, and reports them as parts of the page."""

from collections.abc import Iterator
from typing import Protocol

from ..bench import Bench
from ..chart import Chart
from ..measuring import Json
from . import crowd, extremes, large, paper, peers, real, schema, search


class Section(Protocol):
    def measure(self, bench: Bench) -> Json: ...

    def report(self, figures: Json) -> Iterator[str | Chart]: ...


SECTIONS: dict[str, Section] = {
    "peers": peers,
    "search": search,
    "paper": paper,
    "real": real,
    "crowd": crowd,
    "extremes": extremes,
    "schema": schema,
    "large": large,
}
