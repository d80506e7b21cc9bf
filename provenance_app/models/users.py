from typing import Any, ClassVar

from django.conf import settings
from django.contrib.auth import models as auth
from django.contrib.auth.hashers import make_password
from django.db import models
from django.utils.translation import gettext_lazy as _

OPERATOR = "(operator)"
"""The account that commands act as. The brackets are refused in other names, so nobody can take it."""


class Role(models.TextChoices):
    """Each may do all that those before it may."""

    VIEWER = "viewer", _("Viewer")
    CURATOR = "curator", _("Curator")
    REVIEWER = "reviewer", _("Reviewer")
    ADMIN = "admin", _("Admin")


class UserManager(auth.UserManager["User"]):
    def operator(self) -> "User":
        return self.get_or_create(username=OPERATOR, defaults={"role": Role.ADMIN, "password": make_password(None)})[0]

    def people(self) -> models.QuerySet["User"]:
        return self.exclude(username=OPERATOR)

    def create_superuser(self, *args: Any, **fields: Any) -> "User":
        return super().create_superuser(*args, role=Role.ADMIN, **fields)


class User(auth.AbstractUser):
    role = models.CharField(_("role"), max_length=16, choices=Role, default=Role.VIEWER)

    objects: ClassVar[UserManager] = UserManager()

    def __str__(self) -> str:
        return self.username

    def has_role(self, role: Role) -> bool:
        return self.is_active and Role.values.index(self.role) >= Role.values.index(role)

    @property
    def is_operator(self) -> bool:
        return self.username == OPERATOR

    @property
    def is_curator(self) -> bool:
        return self.has_role(Role.CURATOR)

    @property
    def is_reviewer(self) -> bool:
        return self.has_role(Role.REVIEWER)

    @property
    def is_admin(self) -> bool:
        return self.has_role(Role.ADMIN)

    @property
    def may_skip_review(self) -> bool:
        return self.is_operator or (self.is_reviewer and not settings.REVIEW_REQUIRED)
