from django.db import models

from ..vocabulary.terms import Triple
from .journal import Revision


class Refutation(models.Model):
    """A fact that somebody removed on purpose. It is forgotten when a commit brings the fact back."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="refutations")
    key = models.CharField(max_length=32, db_index=True)
    subject = models.TextField()
    predicate = models.TextField()
    object = models.TextField()

    def __str__(self) -> str:
        return " ".join(self.fact)

    @property
    def fact(self) -> Triple:
        return Triple(self.subject, self.predicate, self.object)
