"""Import, from the browser or the API: a job reads the files and makes a draft, which is reviewed like any other."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic
from typing import Any

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import F
from django.template.defaultfilters import filesizeformat
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from ..models import Change, Job, KnowledgeBase, Role, Upload, UploadChunk, User
from ..models.notation import Import, Json, write_operation
from ..reasoning.effects import BULK
from ..store.journal import chunks_of
from ..vocabulary.refusal import Conflict, Forbidden, Refusal
from ..vocabulary.terms import Statement
from . import jobs, large_preview
from .import_plan import NameInUse, plan, report
from .permission import require
from .read_files import Fault, ImportOptions, check_source_name, read_files
from .running import Run

KIND = "import"
_PIECE = 4 * 2**20
_UNSEEN = 50
"""For the progress bar, how many more files an archive is taken to hold."""


class TooLarge(Refusal):
    status = 413


def upload(user: User, files: Sequence[UploadedFile], **chosen: Any) -> Upload:
    """`chosen` are fields of ImportOptions."""
    require(user, Role.CURATOR)
    options = ImportOptions(**chosen)
    check_source_name(options.source)
    if not files:
        raise Refusal(_("Choose at least one file."))
    if sum(file.size or 0 for file in files) > settings.LARGEST_UPLOAD:
        most = filesizeformat(settings.LARGEST_UPLOAD)
        raise TooLarge(_("An upload holds at most %(size)s. Zip the files, or send fewer at a time.") % {"size": most})
    names: list[str] = []
    for file in files:  # A browser gives no folders, so files of one name are told apart by a number.
        name, same = file.name or "file", 1
        while (numbered := name if same == 1 else f"{same}/{name}") in names:
            same += 1
        names.append(numbered)
    with transaction.atomic():
        made = Upload.objects.create(user=user, names=names, options=asdict(options))
        for position, file in enumerate(files):
            made.put(position, file.chunks(_PIECE))
        _start(made)
    return made


def check_own(user: User, made: Upload) -> None:
    require(user, Role.CURATOR)
    if user != made.user:
        raise Forbidden(_("Only whoever uploaded these files can go on with them."))
    if made.change and (made.change.state != Change.State.DRAFT or not made.pieces.exists()):
        raise Conflict(_("This import has gone on to review. Upload the files again to start afresh."))


@transaction.atomic
def go_on(user: User, made: Upload, **chosen: Any) -> None:
    """Reads the same files again with other options."""
    check_own(user, made)
    if made.job and not made.job.is_finished:
        raise Conflict(_("These files are being read."))
    made.options = asdict(ImportOptions(**{**made.options, **chosen}))
    check_source_name(made.options["source"])
    _start(made)


def _start(made: Upload) -> Job:
    made.job = jobs.start(made.user, KIND, _("Read %(files)s") % {"files": made}, {"upload": made.pk})
    made.save()
    return made.job


def read_upload(run: Run) -> Json:
    made, base = Upload.objects.get(pk=run.arguments["upload"]), KnowledgeBase.latest()
    options, begun, reported_at = ImportOptions(**made.options), 0, -inf

    def watch(name: str, statements: Iterator[Statement]) -> Iterator[Statement]:
        nonlocal begun, reported_at
        share = begun / max(len(made.names), begun + 1 + _UNSEEN * (name not in made.names))
        begun += 1
        for count, statement in enumerate(statements):
            if not count % 50_000 and monotonic() - reported_at > 0.5:  # An archive can hold many small files.
                reported_at = monotonic()
                run.report(0.7 * share, f"Reading {name}: {count:,} statements")
            yield statement

    with TemporaryDirectory() as folder:
        read = read_files(base, made.copy_to(Path(folder)), options, watch)
    if not read.sources or (read.faults and not options.skip_broken):
        raise _stopped(run, made, read.faults, others=bool(read.sources))
    run.report(0.7, "Comparing with what is stored")
    try:
        planned = plan(base, read, options)
    except NameInUse as error:
        raise _stopped(run, made, [Fault("", str(error), error.remedy)], others=False) from error
    made.report = report(base, read, planned) | read.report()
    made.contents, made.planned_at = planned.contents, base.revision
    chunks, operations = list(chunks_of(planned.delta)), [write_operation(Import(made.pk))]
    with run.writing():
        if made.change is None:
            title = Truncator(_("Import %(files)s") % {"files": options.source or made}).chars(200)
            made.change = Change.objects.create(title=title, author=made.user, operations=operations)
        elif not Change.objects.filter(pk=made.change.pk, state=Change.State.DRAFT).update(version=F("version") + 1):
            raise Conflict(_("This import has gone on to review meanwhile."))
        made.chunks.all().delete()
        for added, data in chunks:
            UploadChunk.objects.create(upload=made, added=added, data=data)
        made.save()
    if len(planned.delta) <= BULK:
        run.report(0.85, "Working out what would be inferred")
        large_preview.prepare(made.user, base, operations)
    return {"change": made.change.pk, "upload": made.pk, "report": made.report}


def _stopped(run: Run, made: Upload, faults: list[Fault], others: bool) -> Refusal:
    with run.writing():
        made.report = {"faults": [fault._asdict() for fault in faults], "has_others": others}
        made.save(update_fields=["report"])
    return Refusal("\n".join(fault.message for fault in faults))
