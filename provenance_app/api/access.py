"""Who is asking, and who may read."""

from typing import Any, cast

from django.conf import settings
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from knox import auth
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from ..models import User


class TokenAuthentication(auth.TokenAuthentication):
    def authenticate_credentials(self, token: bytes) -> Any:
        if not token.isalnum():  # Knox would fail on bytes that are not text.
            raise AuthenticationFailed("Invalid token.")
        return super().authenticate_credentials(token)

    def _cleanup_token(self, auth_token: object) -> bool:
        """Our tokens never expire, so the query for expired ones is spared on every request."""
        return False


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


def user_of(request: Request) -> User:
    return cast(User, request.user)
