"""A JSON-LD record made safe for Oxigraph: its contexts written out in place, and its depth bounded."""

import json
import re
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from .json_records import DEEPEST_JSON, TOO_DEEP

LINKED_ART = "https://linked.art/ns/v1/linked-art.json"
_LINKED_ART = re.compile(r"https?://linked\.art/ns/v1/linked-art\.json(?:ld)?")
_LONGEST_CHAIN = 16

JsonPath = tuple[str | int, ...]


class Unusable(Exception):
    def __init__(self, cause: str, path: JsonPath) -> None:
        super().__init__(cause)
        self.path = path


class Offline:
    """`value` is the record with Linked Art's context in the place of its address. Raises Unusable."""

    def __init__(self, record: Any) -> None:
        self.keys: set[str] = set()
        self._texts: set[str] = set()
        self._linked_art: dict[str, Any] = {}
        self._needs_linked_art = False
        self.value = self._copy(record, ())
        if self._needs_linked_art:
            # Oxigraph copies the whole context for every typed node, so give it only the terms in use.
            terms, prefixes = _linked_art()
            used = sorted((self.keys | self._texts) & terms.keys())
            self._linked_art.update(prefixes | {term: terms[term] for term in used})

    def _copy(self, value: Any, path: JsonPath, is_data: bool = False) -> Any:
        if isinstance(value, str):
            self._texts.add(value)
        elif len(path) > DEEPEST_JSON:
            raise Unusable(TOO_DEEP, path)
        elif isinstance(value, list):
            return [self._copy(item, (*path, index), is_data) for index, item in enumerate(value)]
        elif isinstance(value, dict):
            self.keys.update(value)
            copy = {key: self._copy(item, (*path, key), is_data or key == "@value") for key, item in value.items()}
            if "@context" in copy and not is_data:
                copy["@context"] = self._context(copy["@context"], (*path, "@context"))
            return copy
        return value

    def _context(self, context: Any, path: JsonPath) -> Any:
        if isinstance(context, list):
            return [self._context(one, (*path, index)) for index, one in enumerate(context)]
        if isinstance(context, str):
            if not _LINKED_ART.fullmatch(context):
                raise _remote(context, path)
            self._needs_linked_art = True
            return self._linked_art
        if isinstance(context, dict):
            if "@import" in context:
                raise _remote(str(context["@import"]), (*path, "@import"))
            _check_chains(context, path)
        return context


def _remote(address: str, path: JsonPath) -> Unusable:
    return Unusable(
        f"it needs the context {address[:200]!r}, and nothing is ever fetched. Put that context's content in the "
        f'place of its address, or convert the file to Turtle. Only "@context": "{LINKED_ART}" is built in',
        path,
    )


def _check_chains(context: dict[str, Any], path: JsonPath) -> None:
    """Oxigraph recurses into a term that is defined by another, and a long chain of them overflows its stack."""
    needs = {}
    for term, definition in context.items():
        texts = [term, *(definition.values() if isinstance(definition, dict) else [definition])]
        named = {name for text in texts if isinstance(text, str) for name in (text, text.partition(":")[0])}
        needs[term] = {name for name in named if name in context and name != term}
    for _ in range(_LONGEST_CHAIN):
        needs = {term: others for term, others in needs.items() if any(other in needs for other in others)}
    if needs:
        cause = f"its context defines terms by one another in a circle, or more than {_LONGEST_CHAIN} deep"
        raise Unusable(cause, (*path, next(iter(needs))))


@cache
def _linked_art() -> tuple[dict[str, Any], dict[str, Any]]:
    """The context's terms, and the entries that they all rely on. Importing cromulent would build all its classes."""
    path = Path(str(distribution("cromulent").locate_file("cromulent/data/linked-art.json")))
    context = json.loads(path.read_bytes())["@context"]
    return context, {key: value for key, value in context.items() if not isinstance(value, dict)}
