from django.db import models
from django.utils.translation import gettext_lazy as _

from .fields import JSONText
from .users import User


class Change(models.Model):
    """What somebody means to do. Its effects are worked out afresh against the present revision until it commits."""

    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        COMMITTED = "committed", _("Committed")

    title = models.CharField(_("title"), max_length=200)
    reason = models.TextField(_("reason"), blank=True, max_length=20_000)
    operations = JSONText(default=list, blank=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="changes")
    state = models.CharField(max_length=20, choices=State, default=State.DRAFT, db_index=True)
    version = models.PositiveIntegerField(default=0)
    """Raised by every step, each of which is an update on condition that it has not moved."""
    form_key = models.UUIDField(null=True, blank=True, unique=True)
    """Given to the page that made the change, so that a double click makes one change."""
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title
