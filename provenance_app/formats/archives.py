"""Folders, zip and gzip as the files that they hold. A member's name is only ever a name, never a place on disk."""

import gzip
import os
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

from ..vocabulary.refusal import Refusal

LARGEST_UNPACKED = 8 * 2**30
MOST_FILES = 100_000
DEEPEST_ARCHIVE = 3
GREATEST_GROWTH = 300
"""Real RDF packs to a hundredth at best. Past the allowance, more than this is a decompression bomb."""
_ALLOWANCE = 64 * 2**20

_HIDDEN = re.compile(r"(?:^|/)(?:\.(?!\.?/)|__MACOSX/|~\$)")
_NOT_DATA = re.compile(
    r"(?:^|/)(?:(?:readme|source|licen[cs]e|copying|notice|changelog|authors)(?:\.txt)?|thumbs\.db|desktop\.ini)$"
    r"|\.(?:md|rst|pdf|docx?|odt|rtf|html?|css|js|py|sh|log|cff|ya?ml|jpe?g|png|gif|tiff?|svg|webp|mp[34])$",
    re.IGNORECASE,
)
_OFFICE_MARKS = {"[Content_Types].xml", "META-INF/manifest.xml"}
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, NotImplementedError, ValueError)

Found = Iterator[tuple[str, Path | Refusal]]


class _PastLimit(Refusal):
    """Unlike damage to one member, this ends the whole archive."""


def unpacked(files: Mapping[str, Path]) -> Found:
    """Each file under its name, or why it cannot be had. An unpacked file is gone once the next is asked for.

    Workbooks, and whatever is not an archive, come as they are.
    """
    unpacker = _Unpacker()
    for name, path in files.items():
        try:
            yield from unpacker.folder(name, path) if path.is_dir() else unpacker.outermost(name, path, files)
        except _PastLimit as error:
            yield name, error
        except OSError as error:
            yield name, _unreadable(name, error)


def without_gz(name: str) -> str:
    return re.sub(r"(?<=[^/])\.gz$", "", name, flags=re.IGNORECASE)


def _is_data(name: str) -> bool:
    return not _HIDDEN.search(name) and not _NOT_DATA.search(without_gz(name))


def _no_data(name: str) -> Refusal:
    return Refusal(f"{name} holds no data files. Hidden files, pictures and documents such as README are passed over.")


@dataclass
class _Unpacker:
    files: int = 0
    written: int = 0
    plausible: int = 0
    """How far `written` may go for the size of the outermost archive in hand."""

    def folder(self, name: str, path: Path) -> Found:
        found: dict[str, Path] = {}
        unreadable: list[OSError] = []
        for parent, folders, files in os.walk(path, onerror=unreadable.append):
            folders[:] = [folder for folder in folders if not _HIDDEN.search(f"{folder}/")]
            self._count(name, len(data := list(filter(_is_data, files))))
            for file in data:
                inside = Path(parent, file).relative_to(path).as_posix().encode(errors="replace").decode()
                found[f"{name}/{inside}"] = Path(parent, file)
        for error in unreadable:
            yield name, Refusal(f"{name} has a folder that cannot be read: {error.filename!r}: {error.strerror}.")
        if not found and not unreadable:
            yield name, _no_data(name)
        for member in sorted(found):
            yield from self.outermost(member, found[member], found)

    def outermost(self, name: str, path: Path, beside: Mapping[str, object]) -> Found:
        if path.is_file():
            self.plausible = self.written + max(_ALLOWANCE, GREATEST_GROWTH * path.stat().st_size)
            yield from self._file(name, path, beside, 1)
        else:
            yield name, path  # Its reader says what is the matter.

    def _file(self, name: str, path: Path, beside: Mapping[str, object], depth: int) -> Found:
        try:
            with path.open("rb") as file:
                head = file.read(4)
            if head.startswith(b"\x1f\x8b"):
                # It is the same source as the plain file would be, unless that is here too.
                with gzip.open(path) as content:
                    yield from self._member(
                        name if without_gz(name) in beside else without_gz(name), content, {}, depth
                    )
            elif head in (b"PK\x03\x04", b"PK\x05\x06"):
                yield from self._zip(name, path, depth)
            else:
                yield name, path
        except (*_DAMAGE, OSError) as error:
            yield name, _unreadable(name, error)

    def _zip(self, name: str, path: Path, depth: int) -> Found:
        with zipfile.ZipFile(path) as archive:
            if not _OFFICE_MARKS.isdisjoint(archive.namelist()):
                yield name, path
                return
            members = [(one.filename.replace("\\", "/"), one) for one in archive.infolist()]
            data = [(f"{name}/{inside}", one) for inside, one in members if inside[-1:] != "/" and _is_data(inside)]
            if not data:
                yield name, _no_data(name)
            self._count(name, len(data))
            self._check_room(name, sum(one.file_size for _, one in data))
            beside = dict(data)
            for member, one in sorted(data, key=lambda pair: pair[0]):
                if one.flag_bits & 1:
                    yield member, Refusal(f"{member} is protected by a password. Zip it again without one.")
                elif one.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    # Python unpacks the other methods without a bound on memory.
                    yield member, Refusal(f"{member} is packed by an unusual method. Zip it again with Deflate.")
                else:
                    try:
                        with archive.open(one) as content:
                            yield from self._member(member, content, beside, depth)
                    except (*_DAMAGE, OSError) as error:
                        yield member, _unreadable(member, error)

    def _member(self, name: str, content: IO[bytes] | gzip.GzipFile, beside: Mapping[str, object], depth: int) -> Found:
        if depth > DEEPEST_ARCHIVE:
            raise _PastLimit(f"{name} is in archives nested more than {DEEPEST_ARCHIVE} deep. Unpack them first.")
        with TemporaryDirectory() as folder:
            path = Path(folder, "member")
            with path.open("wb") as file:
                while chunk := content.read(1 << 20):
                    self._check_room(name, len(chunk))
                    self.written += file.write(chunk)
                    # Unlike a zip, a gzip does not declare its size, so watch how fast it grows.
                    packed = content.myfileobj if isinstance(content, gzip.GzipFile) else None
                    if packed and file.tell() > max(_ALLOWANCE, GREATEST_GROWTH * packed.tell()):
                        raise _bomb(name)
            yield from self._file(name, path, beside, depth + 1)

    def _count(self, name: str, files: int) -> None:
        if self.files + files > MOST_FILES:
            raise _PastLimit(f"{name} takes this import past {MOST_FILES:,} files. Import them in several goes.")
        self.files += files

    def _check_room(self, name: str, size: int) -> None:
        if self.written + size > LARGEST_UNPACKED:
            most = f"{LARGEST_UNPACKED >> 30} GB"
            raise _PastLimit(f"{name} takes this import past {most} unpacked. Import the files in several goes.")
        if self.written + size > self.plausible:
            raise _bomb(name)


def _bomb(name: str) -> _PastLimit:
    return _PastLimit(
        f"{name} unpacks to more than {GREATEST_GROWTH} times its size. If it really is data, unpack it first."
    )


def _unreadable(name: str, error: Exception) -> Refusal:
    if isinstance(error, _DAMAGE):
        return Refusal(f"{name} is damaged or cut short, and cannot be unpacked: {str(error)[:200]}.")
    return Refusal(f"{name} cannot be read: {getattr(error, 'strerror', None) or error}.")
