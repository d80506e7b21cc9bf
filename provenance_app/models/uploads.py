"""Files on their way in. They are kept in the database, where a worker on any machine can read them."""

from collections.abc import Iterable
from pathlib import Path

from django.db import models
from django.urls import reverse

from ..store.journal import Chunk, delta_of
from ..vocabulary.delta import Delta
from .changes import Change
from .fields import JSONText
from .jobs import Job
from .users import User


class Upload(models.Model):
    user = models.ForeignKey(User, models.PROTECT, related_name="uploads")
    names = JSONText(default=list)
    options = JSONText(default=dict)
    """The fields of `ImportOptions`."""
    report = JSONText(default=dict)
    contents = JSONText(default=dict)
    """By source, the hash of what the files hold."""
    planned_at = models.PositiveIntegerField(default=0)
    """The revision against which its statements to remove and add were worked out."""
    job = models.ForeignKey(Job, models.SET_NULL, related_name="uploads", null=True, blank=True)
    change = models.OneToOneField(Change, models.PROTECT, related_name="upload", null=True, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return ", ".join(self.names[:3]) + (f" and {len(self.names) - 3} more" if len(self.names) > 3 else "")

    def get_absolute_url(self) -> str:
        return reverse("upload", args=[self.pk])

    def put(self, position: int, pieces: Iterable[bytes]) -> None:
        for piece in pieces:
            UploadPiece.objects.create(upload=self, position=position, data=piece)

    def copy_to(self, folder: Path) -> dict[str, Path]:
        """Its files by name. On disk they are numbered, since a name is the user's text."""
        paths = {name: folder / str(position) for position, name in enumerate(self.names)}
        for position, path in enumerate(paths.values()):
            rows = self.pieces.filter(position=position).order_by("id").values_list("data", flat=True)
            with path.open("wb") as file:
                file.writelines(rows.iterator(chunk_size=4))
        return paths

    def delta(self) -> Delta:
        rows = self.chunks.order_by("id").values_list("added", "data").iterator(chunk_size=16)
        return delta_of(Chunk(added, bytes(data)) for added, data in rows)


class UploadPiece(models.Model):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="pieces")
    position = models.PositiveIntegerField()
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"a piece of file {self.position} of upload {self.upload_id}"


class UploadChunk(models.Model):
    """Statements that an upload would remove or add, as the journal would keep them."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="chunks")
    added = models.BooleanField()
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"chunk {self.pk} of upload {self.upload_id}"
