"""Email about changes, where a mail server is set."""

import logging
from smtplib import SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import get_connection, send_mail
from django.db.models import Q
from django.template.loader import render_to_string

from ..models import Remark, Role, User

_log = logging.getLogger(__name__)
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
    if not people:
        return
    subject = " ".join(f"{remark}: {change.title}".split())  # A line break would end the header.
    body = render_to_string("changes/email.txt", {"remark": remark, "change": change, "site": settings.SITE_URL})
    with get_connection() as connection:
        for person in people:
            try:
                send_mail(subject, body, None, [person.email], connection=connection)
            except SMTPRecipientsRefused:  # One stale address must not silence the rest.
                _log.warning("The mail server refused the address of %s.", person)
