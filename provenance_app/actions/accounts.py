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


def remove_token(user: User, token_key: str) -> None:
    require(user, Role.VIEWER)
    AuthToken.objects.filter(user=user, token_key=token_key).delete()


def set_password(user: User, owner: User, password: str) -> None:
    require(user, Role.VIEWER if user == owner else Role.ADMIN)
    if owner.is_operator:
        raise Forbidden(_("Nobody can log in as the operator."))
    owner.set_password(password)
    owner.save(update_fields=["password"])


def set_email(user: User, email: str) -> None:
    require(user, Role.VIEWER)
    user.email = email
    user.save(update_fields=["email"])


def change_user(user: User, other: User, *, role: str, email: str, is_active: bool) -> None:
    """Users are deactivated and never deleted, since history names them."""
    require(user, Role.ADMIN)
    if other.is_operator:
        raise Forbidden(_("The operator's account is built in."))
    if other == user and not (role == Role.ADMIN and is_active):
        raise Refusal(_("You cannot take away your own role of admin; ask another admin."))
    User.objects.filter(pk=other.pk).update(role=Role(role), email=email, is_active=is_active)
