"""One's own account, and an admin's management of the others."""

from django import forms
from django.contrib import messages
from django.contrib.auth import password_validation, update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from knox.models import AuthToken

from ...actions import accounts
from ...models import Role, User
from ...vocabulary.refusal import Refusal
from ..access import needs, user_of

_ROLES = _("A viewer reads, a curator proposes, a reviewer approves, and an admin also manages users.")


class EmailForm(forms.Form):
    email = forms.EmailField(label=_("Email"), required=False, max_length=254, help_text=_("For news of reviews."))


class UserForm(EmailForm):
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices, help_text=_ROLES, initial=Role.CURATOR)
    password = forms.CharField(
        label=_("Password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        validators=[password_validation.validate_password],
    )


class NewUserForm(UserForm):
    name = forms.CharField(label=_("Username"), max_length=150)
    field_order = ["name"]


class ChangeUserForm(UserForm):
    is_active = forms.BooleanField(label=_("May log in"), required=False)

    def __init__(self, request: HttpRequest, user: User) -> None:
        super().__init__(
            request.POST or None, initial={"role": user.role, "email": user.email, "is_active": user.is_active}
        )
        self.fields["password"].required = False
        self.fields["password"].help_text = _("Leave it empty to keep the present one.")


@needs(Role.VIEWER)
@never_cache
def account(request: HttpRequest) -> HttpResponse:
    user, doing = user_of(request), request.POST.get("do")
    password = PasswordChangeForm(user, request.POST if doing == "password" else None)
    password.fields["old_password"].widget.attrs.pop("autofocus")
    email = EmailForm(request.POST if doing == "email" else None, initial={"email": user.email})
    if password.is_valid():
        accounts.set_password(user, user, password.cleaned_data["new_password1"])
        update_session_auth_hash(request, user)
    elif email.is_valid():
        accounts.set_email(user, email.cleaned_data["email"])
    elif doing == "revoke":
        accounts.remove_token(user, request.POST.get("token", "").replace("\0", ""))
    else:
        token = accounts.add_token(user, user) if doing == "token" else ""
        tokens = AuthToken.objects.filter(user=user).order_by("created")
        return render(
            request, "accounts/account.html", {"password": password, "email": email, "tokens": tokens, "token": token}
        )
    messages.success(request, _("Saved."))
    return redirect("account")


@needs(Role.ADMIN)
def users(request: HttpRequest) -> HttpResponse:
    form = NewUserForm(request.POST or None)
    if form.is_valid():
        try:
            made = accounts.add_user(user_of(request), **form.cleaned_data)
        except Refusal as refusal:
            form.add_error("name", str(refusal))
        else:
            messages.success(request, _("Added %(name)s.") % {"name": made})
            return redirect("users")
    return render(request, "accounts/users.html", {"form": form, "people": User.objects.people().order_by("username")})


@needs(Role.ADMIN)
def user(request: HttpRequest, id: int) -> HttpResponse:
    admin, other = user_of(request), get_object_or_404(User.objects.people(), pk=id)
    form = ChangeUserForm(request, other)
    if form.is_valid():
        password = form.cleaned_data.pop("password")
        try:
            accounts.change_user(admin, other, **form.cleaned_data)
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            if password:
                accounts.set_password(admin, other, password)
            messages.success(request, _("Saved."))
            return redirect("users")
    return render(request, "accounts/user.html", {"form": form, "other": other})
