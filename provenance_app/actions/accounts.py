"""Users, their passwords and their API tokens."""

import secrets

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _
from knox.models import AuthToken

from ..models import Role, User
from ..vocabulary.refusal import Conflict, Forbidden, Refusal
from .permission import require

FIRST_ADMIN = "admin"


def new_password() -> str:
    return secrets.token_urlsafe(15)


def add_user(user: User, name: str, role: str, password: str, email: str = "") -> User:
    require(user, Role.ADMIN)
    new = User(username=User.normalize_username(name), role=role, email=email)
    new.set_password(password)
    try:
        new.clean_fields()
        with transaction.atomic():
            new.save()
    except ValidationError as error:
        raise Refusal(" ".join(error.messages)) from error
    except IntegrityError as error:
        raise Conflict(_("There is already a user called “%(name)s”.") % {"name": name}) from error
    return new


def add_first_admin(user: User) -> str | None:
    """The random password of a new account called admin, where there is no admin yet."""
    if User.objects.people().filter(role=Role.ADMIN).exists():
        return None
    password = new_password()
    try:
        add_user(user, FIRST_ADMIN, Role.ADMIN, password)
    except Conflict:
        return None
    return password


def add_token(user: User, owner: User) -> str:
    """A new API token. Only its hash is kept, so this is the one time it can be shown."""
    require(user, Role.VIEWER)
    if user != owner and not user.is_operator:
        raise Forbidden(_("You can make tokens only for yourself."))
    token: str = AuthToken.objects.create(owner)[1]
    return token
