"""Who stated each fact on a page."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from ..models.history import Origin, origins
from ..vocabulary.terms import Triple
from .reader import Reader


def origins_of(reader: Reader, facts: Iterable[Triple]) -> dict[Triple, list[Origin]]:
    """The public sees sources, but not people; nor does a draft's statement have a revision yet."""
    spelling = {fact: sorted(reader.facts.stated.spelling(fact)) for fact in facts}
    committed = reader.base.snapshot.statements
    is_pending = not reader.base.is_committed
    known = [
        s for group in spelling.values() for s in group if not is_pending or s.source in committed.sources(s.triple)
    ]
    found = origins(known, reader.base.revision) if known and reader.request.user.is_authenticated else {}
    return {fact: [found.get(s, Origin(s, None)) for s in group] for fact, group in spelling.items()}


def kept_from(reader: Reader, origin: Origin) -> str:
    if isinstance(origin.kept_from, Triple):
        return _("Kept when “%s” was contracted.") % reader.sentence(origin.kept_from).text
    if origin.kept_from and origin.revision:
        return _("Kept when an entity was deleted: %s.") % origin.revision.change.title
    return ""
