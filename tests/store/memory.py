"""A journal in memory, which also knows what each revision should read as."""

import uuid

from provenance_app.reasoning.statements import every_statement
from provenance_app.store.journal import START, Chunk, Entry, Mark, standing
from provenance_app.vocabulary.delta import Delta
from provenance_app.vocabulary.terms import n_quad


class MemoryJournal:
    def __init__(self):
        self.marks, self.deltas, self.states = [START], [Delta()], [frozenset()]

    def append(self, added=(), removed=()):
        self.deltas.append(Delta(removed=frozenset(removed), added=frozenset(added)))
        self.states.append(self.states[-1].difference(removed).union(added))
        self.marks.append(Mark(len(self.marks), uuid.uuid4().hex))

    def head(self):
        return self.marks[-1]

    def has(self, mark):
        return mark in self.marks

    def entries(self, after, upto):
        pairs = zip(self.marks[after + 1 : upto + 1], self.deltas[after + 1 : upto + 1], strict=True)
        return [Entry(mark, len(delta), delta.tally, 0) for mark, delta in pairs]

    def chunks(self, number):
        sides = (False, self.deltas[number].removed), (True, self.deltas[number].added)
        return [Chunk.of(added, "".join(map(n_quad, side)).encode()) for added, side in sides if side]

    def standing(self, number):
        chunks = [chunk for earlier in range(1, number + 1) for chunk in self.chunks(earlier)]
        return standing(*([chunk for chunk in chunks if chunk.added == added] for added in (False, True)))


def held(snapshot):
    return set(every_statement(snapshot.statements))


def checkpoints(snapshots):
    return sorted(snapshots.shelf.folder.glob("r*"))
