"""The closure of one part. A property is a boolean matrix, subjects by objects, and a rule is a product."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from operator import add

import numpy as np
from scipy.sparse import csr_array

from ...vocabulary.namespaces import SCHEMA_PREDICATES, TYPE
from ...vocabulary.numbered import Ids
from ...vocabulary.terms import Triple, is_literal
from .. import rules
from ..facts import Facts
from ..policies import Policy
from ..rules import End, Rule
from ..schema import Schema
from .counts import Counts
from .parts import Part, built_in_facts, explicit_table, split
from .table import Table


def closure_in_parts(facts: Facts) -> Iterator[tuple[Table, Counts]]:
    """The whole closure in this one process, a part at a time."""
    for part in split(explicit_table(facts.statements), facts.schema):
        yield close(part, facts.schema, facts.policy)


def close(part: Part, schema: Schema, policy: Policy) -> tuple[Table, Counts]:
    """The inferred facts that the part owns, and its counts."""
    matrices = _Matrices(part, schema, policy)
    matrices.close()
    pairs: dict[str, tuple[Ids, Ids]] = {}
    by_rule: Counter[str] = Counter()
    for prop, inferred, reasons in matrices.inferred():
        if inferred.nnz:
            subjects, objects = inferred.tocoo().coords
            pairs[prop] = subjects.astype(np.int32, copy=False), objects.astype(np.int32, copy=False)
            for rule, concluded in reasons:
                rest = inferred > concluded() if concluded else None
                by_rule[rule] += inferred.nnz - (0 if rest is None else rest.nnz)
                if rest is None or not rest.nnz:
                    break
                inferred = rest
    explicit = {prop: int((subjects < part.owned).sum()) for prop, (subjects, _) in part.table.pairs.items()}
    inferred_counts = {prop: len(subjects) for prop, (subjects, _) in pairs.items()}
    return Table(matrices.terms, pairs), Counts().plus(Counts(explicit, inferred_counts, by_rule))


_Reason = tuple[str, Callable[[], csr_array] | None]
"""A rule and all that it concludes in one step; None where it is the only one left."""


class _Matrices:
    def __init__(self, part: Part, schema: Schema, policy: Policy) -> None:
        self._schema, self._keeps_schema = schema, part.is_first
        self.terms = list(part.table.terms)
        named = {end for axiom in schema.axioms for end in axiom[::2]}
        self._ids = {term: number for number, term in enumerate(self.terms) if term in named}
        for term in sorted(named - self._ids.keys()):
            self._ids[term] = len(self.terms)
            self.terms.append(term)
        self._is_literal = np.fromiter(map(is_literal, self.terms), bool, len(self.terms))
        self._empty = self._matrix([], [])
        self._given = {prop: self._matrix(*pair) for prop, pair in part.table.pairs.items()}
        self._facts = dict(self._given)
        self._is_owned = np.arange(len(self.terms)) < part.owned
        for prop in SCHEMA_PREDICATES:  # Every part has the whole schema, and the first keeps what follows from it.
            self._facts[prop] = self._of(axiom for axiom in schema.axioms if axiom.predicate == prop)
            known = self._of(fact for fact in built_in_facts(policy) if fact.predicate == prop)
            self._given[prop] = self._facts[prop] + known

    def _matrix(self, rows: np.ndarray | list[int], columns: np.ndarray | list[int]) -> csr_array:
        ends = np.asarray(rows, np.int32), np.asarray(columns, np.int32)
        return csr_array((np.ones(len(rows), bool), ends), shape=(len(self.terms),) * 2)

    def _of(self, facts: Iterable[Triple]) -> csr_array:
        pairs = [(self._ids[subject], self._ids[value]) for subject, _, value in facts]
        return self._matrix([pair[0] for pair in pairs], [pair[1] for pair in pairs])

    def _sum(self, matrices: Iterable[csr_array]) -> csr_array:
        return reduce(add, [matrix for matrix in matrices if matrix.nnz] or [self._empty])

    def _rows(self, matrix: csr_array, wanted: np.ndarray) -> csr_array:
        if not np.diff(matrix.indptr)[~wanted].any():
            return matrix
        kept = np.flatnonzero(wanted)
        return self._matrix(kept, kept) @ matrix

    def _off_diagonal(self, matrix: csr_array) -> csr_array:
        looped = np.flatnonzero(matrix.diagonal())
        return matrix > self._matrix(looped, looped) if len(looped) else matrix

    def _inherited(self, prop: str) -> csr_array:
        subs = [sub for sub in self._schema.subproperties(prop) if sub != (prop, False) and sub.property in self._facts]
        return self._sum(
            self._rows(self._facts[sub].T.tocsr(), ~self._is_literal) if flipped else self._facts[sub]
            for sub, flipped in subs
        )

    def _moved(self, rule: Rule, facts: csr_array) -> csr_array:
        links = self._off_diagonal(self._facts.get(rule.along, self._empty))
        links = links.T if rule.backwards else links
        if rule.end == End.OBJECT:
            return (facts @ links).tocsr()
        return self._rows((facts.T @ links).T.tocsr(), ~self._is_literal)

    def _rules_of(self, prop: str) -> list[Rule]:
        return [rule for rule in self._schema.rules if rule.carried == prop and rule.along in self._facts]

    def close(self) -> None:
        """Works each property out, and again whenever something that it is made from has grown."""
        schema = self._schema
        live = {above.property for prop in self._facts if prop != TYPE for above in schema.superproperties(prop)}
        alongs = {rule.along for rule in schema.rules}
        order = sorted(live, key=lambda prop: (prop not in alongs, len(schema.subproperties(prop)), prop))
        inputs = {
            prop: [sub.property for sub in schema.subproperties(prop) if sub != (prop, False)]
            + [rule.along for rule in schema.rules if rule.carried == prop]
            for prop in order
        }
        seen: dict[str, list[int]] = {}

        def sizes(prop: str) -> list[int]:
            return [self._facts.get(name, self._empty).nnz for name in inputs[prop]]

        while stale := [prop for prop in order if seen.get(prop) != sizes(prop)]:
            for prop in stale:
                seen[prop] = sizes(prop)
                self._facts[prop] = self._closed(prop)

    def _closed(self, prop: str) -> csr_array:
        own = self._facts.get(prop, self._empty)
        facts = self._sum([own, self._inherited(prop)])
        if moves := self._rules_of(prop):
            facts = self._grown(facts, lambda new: self._sum(self._moved(rule, new) for rule in moves))
        if prop not in self._schema.transitive:
            return facts
        links = facts
        closed = self._off_diagonal(self._grown(links, lambda new: new @ links))
        looped = np.flatnonzero(own.diagonal())
        return self._sum([closed, self._matrix(looped, looped)])

    def _grown(self, facts: csr_array, step: Callable[[csr_array], csr_array]) -> csr_array:
        """Each round extends only what the last one found."""
        new = facts
        while (new := step(new) > facts).nnz:
            facts = facts + new
        return facts

    def inferred(self) -> Iterator[tuple[str, csr_array, list[_Reason]]]:
        """For each property, the owned facts that no statement spells, and the rules to credit them to, in order."""
        for prop, facts in self._facts.items():
            if prop != TYPE:
                yield prop, self._unstated(prop, facts), self._reasons(prop, facts)
        by_end = {end: self._classes_by(end) for end in End}
        direct = self._sum([self._facts.get(TYPE, self._empty), *by_end.values()])
        classes = [cls for cls in self._schema.parents if cls in self._ids]
        above = self._of(Triple(c, TYPE, up) for c in classes for up in self._schema.superclasses(c) if up != c)
        inherited = direct @ above
        reasons: list[_Reason] = [
            (rules.SUBCLASS, lambda: (direct + inherited) @ above),
            (rules.TYPING[End.SUBJECT], lambda: by_end[End.SUBJECT]),
            (rules.TYPING[End.OBJECT], None),
        ]
        yield TYPE, self._unstated(TYPE, direct + inherited), reasons

    def _unstated(self, prop: str, facts: csr_array) -> csr_array:
        if prop in SCHEMA_PREDICATES:
            return facts > self._given[prop] if self._keeps_schema else self._empty
        owned = self._rows(facts, self._is_owned)
        return owned > self._given[prop] if prop in self._given else owned

    def _reasons(self, prop: str, facts: csr_array) -> list[_Reason]:
        reasons: list[_Reason] = [(rules.SUBPROPERTY, lambda: self._inherited(prop))]
        reasons += [(rule.id, lambda rule=rule: self._moved(rule, facts)) for rule in self._rules_of(prop)]  # type: ignore[misc]
        return [*reasons, (rules.HIERARCHY if prop in rules.HIERARCHIES else rules.TRANSITIVE, None)]

    def _classes_by(self, end: End) -> csr_array:
        members, classes = [np.zeros(0, np.int32)], [np.zeros(0, np.int32)]
        for prop, facts in self._facts.items():
            if given := self._schema.own_classes(prop, end):
                is_there = np.bincount(facts.indices, minlength=len(self.terms)) if end else np.diff(facts.indptr)
                there = np.flatnonzero((is_there > 0) & ~self._is_literal).astype(np.int32)
                members += [there] * len(given)
                classes += [np.full(len(there), self._ids[cls], np.int32) for cls in given]
        return self._matrix(np.concatenate(members), np.concatenate(classes))
