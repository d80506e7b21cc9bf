"""Facts as integers, and the form in which they are stored."""

import io
import json
import zlib
from collections.abc import Iterator

import numpy as np

from ...vocabulary.numbered import Ids, Numbered
from ...vocabulary.terms import Triple

_BATCH = 100_000


class Table(Numbered):
    def __iter__(self) -> Iterator[Triple]:
        terms = self.terms
        for prop, (subjects, objects) in self.pairs.items():
            for start in range(0, len(subjects), _BATCH):
                batch = zip(
                    subjects[start : start + _BATCH].tolist(), objects[start : start + _BATCH].tolist(), strict=True
                )
                yield from (Triple(terms[subject], prop, terms[value]) for subject, value in batch)

    def to_bytes(self) -> bytes:
        """A zlib stream of a JSON line, a line for each term, then each array as the differences of its ids."""
        packer, terms = zlib.compressobj(1), "\n".join(self.terms).encode()
        header = json.dumps([len(terms), {prop: len(subjects) for prop, (subjects, _) in self.pairs.items()}])
        packed = [packer.compress(header.encode() + b"\n"), packer.compress(terms)]
        for ends in self.pairs.values():
            packed += [packer.compress(np.diff(ids, prepend=np.int32(0)).astype("<i4").tobytes()) for ids in ends]
        return b"".join([*packed, packer.flush()])

    @classmethod
    def from_bytes(cls, data: bytes) -> "Table":
        stream = io.BytesIO(zlib.decompress(data))
        size, lengths = json.loads(stream.readline())
        terms = stream.read(size).decode().split("\n") if size else []

        def read(length: int) -> Ids:
            return np.cumsum(np.frombuffer(stream.read(4 * length), "<i4"), dtype=np.int32)

        return cls(terms, {prop: (read(length), read(length)) for prop, length in lengths.items()})
