"""What a reader left out of a file, or had to decide about it, for the import's report."""

from collections import Counter
from dataclasses import dataclass, field

from .decoding import Encoding


@dataclass
class Noticed:
    ignored_keys: Counter[str] = field(default_factory=Counter)
    """JSON-LD keys that no context defines, with how often each was met."""
    undefined_types: Counter[str] = field(default_factory=Counter)
    """JSON-LD types that no context defines, which become classes under the base IRI."""
    encoding: Encoding | None = None
    is_sheet: bool = False
    worksheet: str = ""
    other_worksheets: tuple[str, ...] = ()
