"""The classes and properties of the schema, for its pages."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from ..models.finding import natural
from ..reasoning.checks.kinds import Kind, Kinds, is_common
from ..reasoning.walks import reach
from ..vocabulary import namespaces as ns
from ..vocabulary.crm import BY_IRI, FORWARD
from ..vocabulary.spelling import canonical_property, canonical_term
from .reader import Reader, Shown


@dataclass(frozen=True)
class TermRow:
    term: Shown
    depth: int
    uses: int
    is_local: bool
    domain: list[Shown]
    range: list[Shown]


class Terms:
    """Those of one kind. A property stands for both of its directions."""

    def __init__(self, reader: Reader, kind: Kind) -> None:
        self._reader, self.kind = reader, kind
        self.link = ns.SUBCLASS_OF if kind == Kind.CLASS else ns.SUBPROPERTY_OF
        tally, self.uses = reader.facts.statements.tally, Counter[str]()
        for written, count in (tally.classes if kind == Kind.CLASS else tally.predicates).items():
            self.uses[canonical_property(written)[0]] += count
        used = {FORWARD.get(term, term) for term, kinds in Kinds(reader.facts).used.items() if kind in kinds}
        self.local = {term for term in used if term not in BY_IRI and not is_common(term)}
        known = (term for term in BY_IRI.values() if term.is_class == (kind == Kind.CLASS) and not term.is_dropped)
        self.every = self.local | (used & BY_IRI.keys()) | ({term.iri for term in known} - FORWARD.keys())

    def values(self, term: str, predicate: str, backwards: bool = False) -> list[str]:
        found = self._reader.facts.stated.lookups(predicate, backwards)[0](canonical_term(term))
        return sorted(found, key=lambda value: natural(self._reader.name(value)))

    def shown(self, term: str) -> Shown:
        plain = self._reader.term(term)
        return Shown(plain.text, "" if is_common(term) else self._reader.address("term", iri=term), plain.code)

    def options(self) -> list[tuple[str, str]]:
        return sorted(((t, self.shown(t).caption) for t in self.every), key=lambda option: natural(option[1]))

    def outline(self, chosen: Collection[str]) -> list[tuple[str, int]]:
        """Those terms and all above them, each once, under the first of its parents."""

        def parents(term: str) -> list[str]:
            return [FORWARD.get(p, p) for p in self.values(term, self.link) if FORWARD.get(p, p) in self.every]

        ordered = sorted(reach(chosen, parents), key=lambda term: natural(self._reader.name(term)))
        children: dict[str, list[str]] = {term: [] for term in ordered}
        for term in ordered:
            for parent in parents(term):
                children[parent].append(term)
        depths: dict[str, int] = {}
        todo = [(term, 0) for term in sorted(ordered, key=lambda term: bool(parents(term)))[::-1]]
        while todo:
            term, depth = todo.pop()
            if term not in depths:
                depths[term] = depth
                todo += [(child, depth + 1) for child in reversed(children[term])]
        return list(depths.items())

    def rows(self, outline: Collection[tuple[str, int]]) -> Iterator[TermRow]:
        for term, depth in outline:
            ends = ([self.shown(cls) for cls in self.values(term, end)] for end in (ns.DOMAIN, ns.RANGE))
            yield TermRow(self.shown(term), min(depth, 9), self.uses[term], term in self.local, *ends)
