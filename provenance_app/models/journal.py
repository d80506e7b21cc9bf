"""The journal is the truth: numbered revisions, each with the statements it removed and added. It is append-only."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain

import numpy as np
from django.db import connection, models
from django.utils import timezone
from xxhash import xxh3_64_intdigest

from ..store.journal import START, Chunk, Entry, Mark, delta_of, standing
from ..vocabulary.delta import Delta
from ..vocabulary.packed import Hashes, once
from ..vocabulary.refusal import NotFound
from ..vocabulary.tally import Tally
from .changes import Change
from .fields import JSONText

FORMAT = 1


class Revision(models.Model):
    number = models.PositiveIntegerField(primary_key=True)
    change = models.OneToOneField(Change, models.PROTECT, related_name="revision")
    committed_at = models.DateTimeField(db_index=True)
    format = models.PositiveSmallIntegerField(default=FORMAT)
    content = models.CharField(max_length=64)
    """A hash of the statements removed and added."""
    digest = models.CharField(max_length=64)
    """A hash of the digest before it and of this revision."""
    removed = models.PositiveBigIntegerField()
    added = models.PositiveBigIntegerField()
    statements = models.PositiveBigIntegerField()
    """How many different triples there are after it."""
    tally = JSONText()
    effects = JSONText()
    """The effects as the API shows them."""
    kept = JSONText(default=list)
    """For each fact or entity that it contracted, the keys of the triples that it stated to keep the rest."""

    class Meta:
        ordering = ["-number"]

    def __str__(self) -> str:
        return f"revision {self.number}"

    @property
    def mark(self) -> Mark:
        return Mark(self.number, self.digest)

    def delta(self) -> Delta:
        return delta_of(JOURNAL.chunks(self.number))

    def digest_after(self, previous: str) -> str:
        parts = (
            previous,
            self.number,
            self.format,
            self.change_id,
            int(self.committed_at.timestamp() * 1000),
            self.content,
        )
        return hashlib.sha256(" ".join(map(str, parts)).encode()).hexdigest()


class JournalChunk(models.Model):
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="chunks")
    added = models.BooleanField()
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"chunk {self.pk} of revision {self.revision_id}"


class JournalIndex(models.Model):
    """Which revisions touched which entity, source or statement.

    A row holds the hashes of all the keys of one revision that fall in one bucket, so a million statements take
    thousands of rows and not millions.
    """

    BUCKET_BITS = 13

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    bucket = models.PositiveSmallIntegerField(db_index=True)
    hashes = models.BinaryField()

    def __str__(self) -> str:
        return f"bucket {self.bucket} of revision {self.revision_id}"

    @classmethod
    def buckets(cls, keys: Iterable[Hashes]) -> dict[int, bytes]:
        """A key's hash is its 64-bit XXH3, little-endian, and its bucket is the top bits of that."""
        hashes = once(np.concatenate([np.zeros(0, "<u8"), *keys]))
        numbers = (hashes >> np.uint64(64 - cls.BUCKET_BITS)).astype(np.int16)
        starts = np.flatnonzero(np.diff(numbers, prepend=np.int16(-1)))
        return dict(
            zip(numbers[starts].tolist(), (part.tobytes() for part in np.split(hashes, starts[1:])), strict=False)
        )

    @classmethod
    def revisions(cls, keys: Iterable[str]) -> dict[str, list[int]]:
        """For each key, the revisions that touched it, newest first."""
        wanted: dict[int, dict[str, bytes]] = defaultdict(dict)
        for key in keys:
            hashed = xxh3_64_intdigest(key.encode())
            wanted[hashed >> (64 - cls.BUCKET_BITS)][key] = hashed.to_bytes(8, "little")
        found: dict[str, list[int]] = {key: [] for keys_there in wanted.values() for key in keys_there}
        rows = cls.objects.filter(bucket__in=wanted).order_by("-revision_id")
        for bucket, number, hashes in rows.values_list("bucket", "revision_id", "hashes"):
            for key, digest in wanted[bucket].items():
                if digest in bytes(hashes):
                    found[key].append(number)
        return found


class SourceVersion(models.Model):
    """What a source's files held when they were imported, whatever curators have done to it since."""

    name = models.TextField(db_index=True)
    content = models.CharField(max_length=64)
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="source_versions")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def note(cls, revision: Revision, contents: Mapping[str, str]) -> None:
        rows = [cls(name=name, content=hashed, revision=revision) for name, hashed in contents.items()]
        SourceVersion.objects.bulk_create(rows)


class SqlJournal:
    """The journal as the store reads it."""

    def head(self) -> Mark:
        with connection.cursor() as cursor:  # Every request asks this, and the ORM would take ten times as long.
            cursor.execute(f"SELECT number, digest FROM {Revision._meta.db_table} ORDER BY number DESC LIMIT 1")
            row = cursor.fetchone()
        return Mark(*row) if row else START

    def mark(self, number: int) -> Mark:
        if number == 0:
            return START
        digest = Revision.objects.filter(number=number).values_list("digest", flat=True).first()
        if digest is None:
            raise NotFound(f"There is no revision {number}; the latest is {self.head().number}.")
        return Mark(number, digest)

    def has(self, mark: Mark) -> bool:
        return mark == START or Revision.objects.filter(number=mark.number, digest=mark.digest).exists()

    def entries(self, after: int, upto: int) -> list[Entry]:
        revisions = (
            Revision.objects.filter(number__gt=after, number__lte=upto).defer("effects", "kept").order_by("number")
        )
        now = timezone.now()
        return [
            Entry(r.mark, r.removed + r.added, Tally(**r.tally), (now - r.committed_at).total_seconds())
            for r in revisions
        ]

    def chunks(self, number: int) -> Iterator[Chunk]:
        return self._chunks(revision_id=number)

    def standing(self, number: int, pending: Sequence[Chunk] = ()) -> Iterator[Chunk]:
        """The statements at a revision, or as they would be with `pending` chunks after it."""
        removals, additions = (
            chain(self._chunks(revision_id__lte=number, added=added), [one for one in pending if one.added == added])
            for added in (False, True)
        )
        return standing(removals, additions)

    def _chunks(self, **chosen: object) -> Iterator[Chunk]:
        rows = JournalChunk.objects.filter(**chosen).order_by("id").values_list("added", "data")
        return (Chunk(added, bytes(data)) for added, data in rows.iterator(chunk_size=16))


JOURNAL = SqlJournal()
