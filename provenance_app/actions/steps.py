from django.utils import timezone
from django.utils.translation import gettext as _

from ..models import Change
from ..vocabulary.refusal import Conflict


def step(change: Change, **fields: object) -> None:
    """Updates a change only if nobody else has since it was read, so of two racing steps exactly one happens."""
    fields = {**fields, "version": change.version + 1, "updated_at": timezone.now()}
    if not Change.objects.filter(pk=change.pk, version=change.version).update(**fields):
        raise Conflict(_("Somebody has just acted on this change. Look at it again."))
    for name, value in fields.items():
        setattr(change, name, value)
