"""Which entity a name in a sheet stands for."""

import re
from collections import defaultdict
from difflib import SequenceMatcher
from itertools import islice

from ..formats.sheets.columns import FAMILIES
from ..reasoning.statements import every_statement
from ..vocabulary.crm import crm
from ..vocabulary.namespaces import LABEL, PREFERRED_LABEL
from ..vocabulary.sources import source_name
from ..vocabulary.terms import is_literal, read_literal
from .knowledge import KnowledgeBase
from .names import folded

_OFFERED = 10
_COMPARED = 100
_ALIKE = 0.88


def fold(name: str) -> str:
    return " ".join(folded(name).replace("’", "'").replace("–", "-").split()).rstrip(".") or name


class _Index:
    """The names of a class's members."""

    def __init__(self, base: KnowledgeBase, cls: str) -> None:
        self.entities: dict[str, set[str]] = defaultdict(set)
        self._by_stem: dict[str, list[str]] = defaultdict(list)
        for entity in base.facts.members(cls):
            labels = [term for prop in (LABEL, PREFERRED_LABEL) for term in base.names.stated(entity, prop)]
            texts = [read_literal(term).text for term in labels if is_literal(term)]
            for name in filter(None, [base.names.given(entity), *texts]):
                self.entities[fold(name)].add(entity)
        for name in sorted(self.entities):
            for stem in _stems(name):
                self._by_stem[stem].append(name)

    def sharing_a_word(self, name: str) -> set[str]:
        """By its two rarest words, so that the cost does not grow with the collection."""
        rarest = sorted(filter(None, map(self._by_stem.get, _stems(name))), key=len)[:2]
        return {other for names in rarest for other in islice(names, _COMPARED)}


class Matcher:
    def __init__(self, base: KnowledgeBase, source: str) -> None:
        self._base = base
        # What an earlier version of the sheet named may go with that version, and what it linked to stays its choice.
        self._own: set[str] = set()
        self._linked: set[str] = set()
        if source in base.facts.statements.tally.sources:
            for statement in every_statement(base.facts.statements):
                if source_name(statement.source) == source:
                    self._linked.update((statement.subject, statement.object))
                    if statement.predicate == LABEL:
                        self._own.add(statement.subject)

    def fold(self, name: str) -> str:
        return fold(name)

    def has(self, entity: str) -> bool:
        return not is_literal(entity) and self._base.facts.stated.mentions(entity)

    def match(self, family: str, name: str, minted: str) -> tuple[str, list[str]]:
        if minted in self._own:
            return minted, []
        base, name = self._base, fold(name)
        index = base.derived(("matching", family, base.names.language), lambda: _Index(base, crm(FAMILIES[family])))
        exact = index.entities.get(name, set()) - self._own
        if len(sure := exact & self._linked or exact) == 1:
            return min(sure), []
        if exact:
            return "", sorted(exact)[:_OFFERED]
        near = [other for other in sorted(index.sharing_a_word(name)) if _is_near(name, other, family == "actor")]
        found = dict.fromkeys(entity for other in near for entity in sorted(index.entities[other] - self._own))
        return "", list(found)[:_OFFERED]


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name[:300])


def _stems(name: str) -> list[str]:
    return sorted({word if word.isdigit() else word[:4] for word in _words(name)})


def _is_near(name: str, other: str, may_be_shortened: bool) -> bool:
    """A slip of the pen, another order of words, or "J. Smith". "Scan 2" is not near "Scan 3"."""
    if re.findall(r"\d+", name) != re.findall(r"\d+", other):
        return False
    short, long = sorted([_words(name), _words(other)], key=lambda words: len("".join(words)))
    if may_be_shortened and set(short) & set(long) and all(any(w.startswith(s) for w in long) for s in short):
        return True
    likeness = SequenceMatcher(None, " ".join(short), " ".join(long))
    return sorted(short) == sorted(long) or (likeness.quick_ratio() >= _ALIKE and likeness.ratio() >= _ALIKE)
