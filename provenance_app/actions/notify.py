"""Email about changes, where a mail server is set."""

from django.conf import settings
from django.core.mail import send_mass_mail
from django.db.models import Q
from django.template.loader import render_to_string

from ..models import Remark, Role, User

_QUIET = (Remark.Kind.EDITED, Remark.Kind.COMMITTED)


def notify(remark: Remark) -> None:
    """To the author and those in the discussion, and on submission to every reviewer; never to whoever acted."""
    if not settings.SENDS_EMAIL or remark.kind in _QUIET:
        return
    change = remark.change
    concerned = Q(pk=change.author_id) | Q(pk__in=change.remarks.values("author_id"))
    if remark.kind == Remark.Kind.SUBMITTED:
        concerned |= Q(role__in=[Role.REVIEWER, Role.ADMIN])
    people = User.objects.filter(concerned, is_active=True).exclude(pk=remark.author_id).exclude(email="")
    subject = " ".join(f"{remark}: {change.title}".split())  # A line break would end the header.
    body = render_to_string("changes/email.txt", {"remark": remark, "change": change, "site": settings.SITE_URL})
    send_mass_mail([(subject, body, None, [person.email]) for person in people])
