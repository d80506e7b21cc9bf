"""Who is asking, and who may read."""

from typing import Any, cast

from django.conf import settings
from django.db import connection
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from knox import auth
from knox.crypto import hash_token
from knox.models import AuthToken
from rest_framework.exceptions import AuthenticationFailed, ErrorDetail, Throttled
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from ..actions.query_rate import TooManyQueries, count_query
from ..client_address import client_address
from ..models import User


class TokenAuthentication(auth.TokenAuthentication):
    def authenticate_credentials(self, token: bytes) -> Any:
        """Knox's tokens and hashes, in one plain query instead of three built by the ORM. Ours never expire."""
        users, tokens = User._meta.db_table, AuthToken._meta.db_table
        sql = f"SELECT u.id, username, role, is_active FROM {users} u JOIN {tokens} ON user_id = u.id WHERE digest = %s"
        with connection.cursor() as cursor:
            cursor.execute(sql, [hash_token(token.decode()) if token.isalnum() else ""])
            row = cursor.fetchone()
        if not row or not row[3]:
            raise AuthenticationFailed("Invalid token.")
        pk, username, role, _is_active = row
        return User.from_db(connection.alias, ["id", "username", "is_active", "role"], [pk, username, True, role]), None


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = TokenAuthentication
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: object) -> dict[str, str]:
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": "`Token` and your token."}


class MayRead(BasePermission):
    """For the knowledge base itself. Changes and history name people, and always need a login."""

    def has_permission(self, request: Request, view: object) -> bool:
        return bool(settings.PUBLIC_READ or request.user.is_authenticated)


class QueryRate(BaseThrottle):
    def allow_request(self, request: Request, view: object) -> bool:
        try:
            count_query(request.user.pk, client_address(request))
        except TooManyQueries as refusal:
            throttled = Throttled(refusal.seconds)
            throttled.detail = ErrorDetail(str(refusal))
            raise throttled from refusal
        return True


def user_of(request: Request) -> User:
    return cast(User, request.user)
