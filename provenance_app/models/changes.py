import hashlib

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from .fields import JSONText
from .users import User


def key_of(*terms: str) -> str:
    """Terms can be too long for a database index, so rows are found by this hash of them."""
    return hashlib.blake2b(" ".join(terms).encode(), digest_size=16).hexdigest()


class State(models.TextChoices):
    DRAFT = "draft", _("Draft")
    SUBMITTED = "submitted", _("Submitted")
    CHANGES_REQUESTED = "changes_requested", _("Changes requested")
    COMMITTED = "committed", _("Committed")
    REJECTED = "rejected", _("Rejected")
    WITHDRAWN = "withdrawn", _("Withdrawn")


PENDING = (State.SUBMITTED, State.CHANGES_REQUESTED)
OPEN = (State.DRAFT, *PENDING)


class ChangeQuerySet(models.QuerySet["Change"]):
    def listed(self) -> "ChangeQuerySet":
        """Without the columns that only a change's own page needs."""
        related = self.select_related("author", "approver", "revision")
        return related.defer("operations", "submitted_effects", "revision__effects", "revision__kept")

    def waiting_for(self, user: User) -> "ChangeQuerySet":
        """What they can approve, and their own changes that came back."""
        came_back = models.Q(author=user, state=State.CHANGES_REQUESTED)
        edited = Change.editors.through.objects.filter(user=user).values("change_id")
        to_review = models.Q(state=State.SUBMITTED) & ~models.Q(author=user) & ~models.Q(pk__in=edited)
        return self.filter(came_back | to_review if user.is_reviewer else came_back)

    def concerning(self, entity: str) -> "ChangeQuerySet":
        return self.filter(concerns__key=key_of(entity))


class Change(models.Model):
    """What somebody means to do. Its effects are worked out afresh against the present revision until it commits."""

    State = State

    title = models.CharField(_("title"), max_length=200)
    reason = models.TextField(_("reason"), blank=True, max_length=20_000)
    operations = JSONText(default=list, blank=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="changes")
    editors = models.ManyToManyField(User, related_name="+", blank=True)
    """Those other than the author who have edited it, and so may not approve it."""
    approver = models.ForeignKey(User, models.PROTECT, related_name="approved", null=True, blank=True)
    state = models.CharField(max_length=20, choices=State, default=State.DRAFT, db_index=True)
    submitted_effects = JSONText(default=dict, blank=True)
    """As they were when it was last submitted, to show a reviewer how they have moved."""
    version = models.PositiveIntegerField(default=0)
    """Raised by every step, each of which is an update on condition that it has not moved."""
    form_key = models.UUIDField(null=True, blank=True, unique=True)
    """Given to the page that made the change, so that a double click makes one change."""
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    objects = ChangeQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("change", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.state in OPEN

    def was_written_by(self, user: User) -> bool:
        return user.pk == self.author_id or self.editors.filter(pk=user.pk).exists()


class Remark(models.Model):
    """One entry in a change's discussion: a comment, or a step that somebody took, with their words."""

    class Kind(models.TextChoices):
        COMMENT = "comment", _("commented")
        EDITED = "edited", _("edited it")
        SUBMITTED = "submitted", _("submitted it")
        CHANGES_REQUESTED = "changes_requested", _("requested changes")
        APPROVED = "approved", _("approved it")
        COMMITTED = "committed", _("committed it without review")
        REJECTED = "rejected", _("rejected it")
        WITHDRAWN = "withdrawn", _("withdrew it")

    change = models.ForeignKey(Change, models.CASCADE, related_name="remarks")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.COMMENT)
    text = models.TextField(blank=True, max_length=20_000)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.author} {self.get_kind_display()}"


class Concern(models.Model):
    """An entity that a submitted change is about, so that its page can list what is pending or was rejected."""

    change = models.ForeignKey(Change, models.CASCADE, related_name="concerns")
    key = models.CharField(max_length=32, db_index=True)

    def __str__(self) -> str:
        return f"{self.key} in change {self.change_id}"
