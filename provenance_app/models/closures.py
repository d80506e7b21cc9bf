"""A stored closure is a cache: the inferred facts of one policy, tagged with their revision."""

from collections.abc import Iterator
from uuid import uuid4

from django.db import models
from django.utils.translation import gettext as _

from ..reasoning.closure.counts import Counts
from ..reasoning.closure.table import Table
from ..reasoning.policies import Policy
from ..vocabulary.refusal import Unavailable
from ..vocabulary.terms import Triple
from .fields import JSONText


class Closure(models.Model):
    """It is as the matrices left it at `built_at`, with one patch for each later step up to `revision`."""

    policy = models.CharField(max_length=10, unique=True, choices=[(policy.value, policy.value) for policy in Policy])
    build = models.UUIDField(default=uuid4)
    built_at = models.PositiveIntegerField()
    revision = models.PositiveIntegerField()
    tallies = JSONText()
    size = models.PositiveBigIntegerField()
    """Bytes in the database, as built."""
    part_count = models.PositiveIntegerField()
    patched = models.PositiveBigIntegerField(default=0)
    """Facts in the patches."""
    chosen_at = models.DateTimeField(null=True, blank=True)
    """When an admin last asked for it; none where only a query did."""

    def __str__(self) -> str:
        return f"the {self.policy} closure at revision {self.revision}"

    @property
    def counts(self) -> Counts:
        return Counts(**self.tallies)

    @property
    def facts(self) -> int:
        return self.counts.facts

    def inferred(self) -> Iterator[Triple]:
        """The facts that no statement spells. Raises Unavailable where it is dropped or rebuilt meanwhile."""
        changes = self.changes_since(self.built_at)
        parts = list(ClosurePart.objects.filter(build=self.build).values_list("id", flat=True))
        if changes is None or len(parts) != self.part_count:
            raise _replaced()
        dropped, taken = changes
        for pk in parts:
            data = ClosurePart.objects.filter(pk=pk).values_list("data", flat=True).first()
            if data is None:
                raise _replaced()
            facts = Table.from_bytes(bytes(data))
            yield from (fact for fact in facts if fact not in dropped) if dropped else facts
        yield from taken

    def changes_since(self, revision: int) -> tuple[set[Triple], set[Triple]] | None:
        """The inferred facts that have left and joined since, or None where no patch starts at that revision."""
        dropped: set[Triple] = set()
        taken: set[Triple] = set()
        patches = ClosurePatch.objects.filter(build=self.build, start__gte=revision, end__lte=self.revision)
        for patch in patches.order_by("start"):
            if patch.start != revision:
                return None
            left, joined = ({Triple(*fact) for fact in side} for side in (patch.dropped, patch.taken))
            dropped, taken = (dropped - joined) | (left - taken), (taken - left) | (joined - dropped)
            revision = patch.end
        return (dropped, taken) if revision == self.revision else None


def _replaced() -> Unavailable:
    return Unavailable(_("The closure has just been rebuilt or dropped. Ask again."))


class ClosurePart(models.Model):
    build = models.UUIDField(db_index=True)
    number = models.PositiveIntegerField()
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["build", "number"], name="one_part_of_a_number")]

    def __str__(self) -> str:
        return f"part {self.number} of {self.build}"


class ClosurePatch(models.Model):
    build = models.UUIDField(db_index=True)
    start = models.PositiveIntegerField()
    end = models.PositiveIntegerField()
    dropped = JSONText()
    taken = JSONText()

    def __str__(self) -> str:
        return f"revisions {self.start} to {self.end} of {self.build}"
