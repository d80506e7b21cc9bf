"""Who may open a page. Writes are checked again by the action that makes them."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, cast

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from ..actions.permission import require
from ..models import Role, User

_Arguments = ParamSpec("_Arguments")
View = Callable[Concatenate[HttpRequest, _Arguments], HttpResponseBase]


def user_of(request: HttpRequest) -> User:
    return cast(User, request.user)


def needs(role: Role, *, or_public: bool = False) -> Callable[[View[_Arguments]], View[_Arguments]]:
    def decorate(view: View[_Arguments]) -> View[_Arguments]:
        @wraps(view)
        def guarded(request: HttpRequest, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> HttpResponseBase:
            if request.user.is_authenticated:
                require(user_of(request), role)
            elif not (or_public and settings.PUBLIC_READ):
                return redirect_to_login(request.get_full_path())
            return view(request, *args, **kwargs)

        return guarded

    return decorate


def readable(view: View[_Arguments]) -> View[_Arguments]:
    """A page of the knowledge base itself, which can be opened to the public."""
    return needs(Role.VIEWER, or_public=True)(view)
