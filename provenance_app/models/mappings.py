"""How sheets with certain headings were mapped, kept for the next such sheet."""

import hashlib
import json
from collections.abc import Iterable

from django.db import models

from ..formats.sheets.columns import key
from .fields import JSONText
from .users import User


class SavedMapping(models.Model):
    headings = models.CharField(max_length=64)
    """A digest, the same in whichever order and case they stand."""
    source = models.CharField(max_length=500)
    mapping = JSONText(default=dict)
    saved_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-saved_at"]
        constraints = [models.UniqueConstraint(fields=["headings", "source"], name="one_mapping_a_sheet")]

    def __str__(self) -> str:
        return f"the mapping of {self.source}"

    @staticmethod
    def digest(headings: Iterable[str]) -> str:
        return hashlib.sha256(json.dumps(sorted(map(key, headings))).encode()).hexdigest()
