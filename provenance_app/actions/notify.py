"""Email about changes, where a mail server is set. A worker sends it, so that no step waits for that server."""

import logging
from collections.abc import Iterable
from contextlib import suppress
from smtplib import SMTPRecipientsRefused
from threading import Thread

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db.models import Q
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from ..models import Remark, Role, User, Worker
from ..models.notation import Json
from ..vocabulary.refusal import Refusal
from . import jobs
from .running import Run

KIND = "mail"
_log = logging.getLogger(__name__)
_QUIET = (Remark.Kind.EDITED, Remark.Kind.COMMITTED)
_WAIT_SECONDS = 0.5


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
    if Worker.alive():
        title = _("Send mail about change %(number)s") % {"number": change.pk}
        jobs.start(remark.author, KIND, title, {"remark": remark.pk, "people": [person.pk for person in people]})
    else:
        _send_aside(_messages(remark, people))


def send_mail(run: Run) -> Json:
    if not settings.SENDS_EMAIL:
        raise Refusal("The worker has no mail server. Set PROVENANCE_EMAIL_URL for it too.")
    people = User.objects.filter(pk__in=run.arguments["people"], is_active=True).exclude(email="")
    return {"sent": _send(_messages(Remark.objects.get(pk=run.arguments["remark"]), people))}


def _messages(remark: Remark, people: Iterable[User]) -> list[EmailMessage]:
    change = remark.change
    subject = " ".join(f"{remark}: {change.title}".split())  # A line break would end the header.
    body = render_to_string("changes/email.txt", {"remark": remark, "change": change, "site": settings.SITE_URL})
    return [EmailMessage(subject, body, to=[person.email]) for person in people]


def _send_aside(messages: list[EmailMessage]) -> None:
    """The short wait lets a healthy server take the mail even if this process is about to end."""

    def send() -> None:
        with suppress(Refusal):  # It is in the log.
            _send(messages)

    thread = Thread(target=send, name="mail", daemon=True)
    thread.start()
    thread.join(_WAIT_SECONDS)


def _send(messages: list[EmailMessage]) -> int:
    sent = 0
    try:
        with get_connection() as connection:
            for message in messages:
                try:
                    sent += connection.send_messages([message])
                except SMTPRecipientsRefused:  # One stale address must not silence the rest.
                    _log.warning("The mail server refused the address %s.", message.to[0])
    except OSError as error:  # Its words can name hosts and people, and everybody sees a job's error.
        _log.warning("Mail could not be sent: %s", error)
        raise Refusal("The mail server did not take the mail. The worker's log has the details.") from error
    return sent
