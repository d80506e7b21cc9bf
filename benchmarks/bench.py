"""What the sections of one run share: its scale, and data that is generated and imported once."""

from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from .data.hierarchies import Hierarchies
from .product import Product

MILLION = 1_000_000
DEPTH = 6
_FEWEST_LINKS = 2000


@dataclass
class Bench:
    folder: Path
    scale: float
    _hierarchies: dict[tuple[int, int], Hierarchies] = field(default_factory=dict)
    _imported: dict[Path, Product] = field(default_factory=dict)
    _numbers: "count[int]" = field(default_factory=count)

    def scaled(self, size: int, least: int = 1) -> int:
        return max(least, round(size * self.scale))

    def path(self, suffix: str = "") -> Path:
        """One that is not in use."""
        return self.folder / f"{next(self._numbers)}{suffix}"

    def hierarchies(self, links: int = MILLION, depth: int = DEPTH) -> Hierarchies:
        key = self.scaled(links, _FEWEST_LINKS), depth
        if key not in self._hierarchies:
            self._hierarchies[key] = Hierarchies(self.path(".nt"), *key)
        return self._hierarchies[key]

    def imported(self, file: Path) -> Product:
        """Shared between sections, so commit nothing to it."""
        if file not in self._imported:
            self._imported[file] = Product.importing(self.path(), file)
        return self._imported[file]

    def editable(self, file: Path) -> Product:
        return self.imported(file).copy(self.path())
