"""Files of any kind that we import, as statements by source."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from django.conf import settings

from ..formats.archives import unpacked, without_gz
from ..formats.noticed import Noticed
from ..formats.provenance.reading import read_back
from ..formats.rdf.iri_repair import ADVICE, DroppedByJsonLd
from ..formats.rdf.reading import read_rdf
from ..models import KnowledgeBase
from ..models.notation import Json
from ..vocabulary.packed import Packed
from ..vocabulary.refusal import Refusal
from ..vocabulary.sources import BUILT_IN, CURATORS, source_name
from ..vocabulary.terms import Statement
from .read_sheet import is_sheet, read_sheet

Watcher = Callable[[str, Iterator[Statement]], Iterable[Statement]]
_LONGEST_NAME = 500
_KEYS_LISTED, _FILES_LISTED = 10, 50


@dataclass(frozen=True)
class ImportOptions:
    source: str = ""
    """One name for all the files, instead of each file's own."""
    replace: bool = False
    restore_removed: bool = False
    """Lets a new version bring back the statements that curators removed from the last."""
    skip_broken: bool = False
    repair_iris: bool = False
    mappings: Json = field(default_factory=dict)
    """By file name; "" is for every sheet."""


class Fault(NamedTuple):
    """Why a file cannot be imported. `remedy` names the option that would let it be."""

    name: str
    message: str
    remedy: str = ""


@dataclass
class Read:
    sources: dict[str, Packed] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    repaired: list[str] = field(default_factory=list)
    """The first faulty IRI of each JSON-LD file whose IRIs were percent-encoded."""
    noticed: dict[str, Noticed] = field(default_factory=dict)
    """By file, for those that were read."""

    def report(self) -> Json:
        """The part of the report that says how the files were read."""
        keys, types = Counter[str](), Counter[str]()
        for noticed in self.noticed.values():
            keys.update(noticed.ignored_keys)
            types.update(noticed.undefined_types)
        return {
            "ignored_keys": _commonest(keys, "key"),
            "more_ignored_keys": max(0, len(keys) - _KEYS_LISTED),
            "undefined_types": _commonest(types, "type"),
            "encodings": [
                {
                    "file": name,
                    "is_sheet": one.is_sheet,
                    "encoding": found.name,
                    "basis": found.basis,
                    "examples": list(found.examples),
                }
                for name, one in self.noticed.items()
                if (found := one.encoding) and found.basis
            ][:_FILES_LISTED],
            "worksheets": [
                {"file": name, "read": one.worksheet, "others": list(one.other_worksheets)}
                for name, one in self.noticed.items()
                if one.other_worksheets
            ][:_FILES_LISTED],
        }


def _commonest(counts: Counter[str], what: str) -> list[Json]:
    listed = sorted(counts.items(), key=lambda item: (-item[1], item[0]))[:_KEYS_LISTED]
    return [{what: "".join(filter(str.isprintable, text[:100])), "count": count} for text, count in listed]


def distinct_names(paths: Sequence[Path]) -> dict[str, Path]:
    """Each file under its name, with as much of its path as tells it from the others."""
    parts = {path: path.absolute().parts for path in {path.resolve(): path for path in paths}.values()}
    names: dict[Path, str] = {}
    depth = 0
    while len(names) < len(parts):
        depth += 1
        alike = defaultdict(list)
        for path in parts.keys() - names.keys():
            alike["/".join(parts[path][-depth:])].append(path)
        names.update((group[0], name) for name, group in alike.items() if len(group) == 1)
    return {names[path].encode(errors="replace").decode(): path for path in parts}


def check_source_name(name: str) -> None:
    if len(name) > _LONGEST_NAME or not name.isprintable():
        raise Refusal(f"A source's name is printable text of at most {_LONGEST_NAME} characters.")
    if name.strip() in (source_name(CURATORS), source_name(BUILT_IN)):
        raise Refusal(f"The source name “{name}” is reserved. Choose another.")


def read_files(base: KnowledgeBase, files: Mapping[str, Path], options: ImportOptions, watch: Watcher) -> Read:
    """A file is read whole or not at all, and one that fails does not stop the others."""
    check_source_name(options.source)
    read, found = Read(), defaultdict(list)
    alone = without_gz(next(iter(files))) if len(files) == 1 else None
    for name, path in unpacked(files):
        into = options.source.strip() or name
        scope = name if options.source and alone != without_gz(name) else ""
        try:
            if isinstance(path, Refusal):
                raise path
            check_source_name(into)
            reading = partial(_statements, base, path, name, into, scope)
            try:
                statements = Packed.of(watch(name, reading(options, noticed := Noticed())))
            except DroppedByJsonLd as fault:
                statements = Packed.of(watch(name, reading(replace(options, repair_iris=True), noticed := Noticed())))
                read.repaired.append(str(fault).removesuffix(ADVICE).strip())
            by_source = read_back(statements, into, apart=bool(options.source.strip()))
        except Refusal as error:
            read.faults.append(Fault(name, str(error), getattr(error, "remedy", "")))
        else:
            read.noticed[name] = noticed
            for source, its_own in by_source.items():
                found[source].append(its_own)
    read.sources = {source: Packed.union(sets) for source, sets in found.items()}
    return read


def _statements(
    base: KnowledgeBase, path: Path, name: str, source: str, scope: str, options: ImportOptions, noticed: Noticed
) -> Iterator[Statement]:
    if is_sheet(path, name):
        return read_sheet(base, path, name, source, options.mappings.get(name, options.mappings.get("")), noticed)
    return read_rdf(
        path,
        source=source,
        base_iri=settings.BASE_IRI,
        name=name,
        scope=scope,
        repair_iris=options.repair_iris,
        noticed=noticed,
    )
