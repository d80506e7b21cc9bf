"""Whole sources coming and going, as operations of a change."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from ..models import JournalIndex, KnowledgeBase, Revision, SourceVersion, Upload
from ..models.notation import Import, Intent, Revert, Withdraw
from ..reasoning.operations import Restate
from ..vocabulary.delta import Delta
from ..vocabulary.refusal import Refusal
from ..vocabulary.sources import source_iri
from .import_plan import statements_of


def importing(base: KnowledgeBase, intent: Import) -> Restate:
    upload = Upload.objects.filter(pk=intent.upload, change__isnull=False).first()
    if upload is None:
        raise Refusal(_("There is no upload %(number)s that has been read.") % {"number": intent.upload})
    versions = SourceVersion.objects.filter(name__in=upload.contents, revision_id__lte=base.revision)
    if newer := versions.filter(revision_id__gt=upload.planned_at).first():
        raise Refusal(
            _("The source “%(name)s” has been imported again since. Upload the files anew.") % {"name": newer}
        )
    touched = JournalIndex.revisions(map(source_iri, upload.contents)).values()
    is_exact = upload.planned_at <= base.revision and not any(n > upload.planned_at for found in touched for n in found)
    return Restate(upload.delta(), base.snapshot.statements if is_exact else None)


def withdrawing(base: KnowledgeBase, intent: Withdraw) -> Restate:
    statements = base.facts.statements
    if intent.source not in statements.tally.sources:
        raise Refusal(_("There is no source “%(name)s”.") % {"name": intent.source[:200]})
    return Restate(Delta(removed=statements_of(base, {intent.source}).handy()), statements)


def note_versions(revision: Revision, intents: Iterable[Intent]) -> None:
    """Records what each source was last imported from. Reverting an import takes that record back too."""
    for intent in intents:
        if isinstance(intent, Import):
            upload = Upload.objects.get(pk=intent.upload)
            SourceVersion.note(revision, upload.contents)
            upload.pieces.all().delete()
            upload.chunks.all().delete()
        elif isinstance(intent, Revert):
            for version in SourceVersion.objects.filter(revision_id=intent.revision):
                earlier = SourceVersion.objects.filter(name=version.name, revision_id__lt=intent.revision)
                content = earlier.order_by("revision_id").values_list("content", flat=True).last()
                SourceVersion.note(revision, {version.name: content or ""})
