import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from ...actions.export import export
from ...formats.provenance.writing import STYLES
from ...formats.rdf.writing import FORMATS
from ...models import KnowledgeBase
from ..base import ProductCommand, progress
from ..whole_file import whole_file


class Command(ProductCommand):
    help = "Writes the statements as they were written, without the built-in vocabulary."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--format", choices=FORMATS, help="default: by the name of the output, or else ttl, or trig for graphs"
        )
        parser.add_argument("--provenance", choices=STYLES, help="say where each statement came from, in this style")
        parser.add_argument("--inferred", action="store_true", help="add the facts that follow")
        parser.add_argument("--revision", type=int, metavar="N", help="as of this revision")
        parser.add_argument("--source", default="", metavar="NAME", help="only this source")
        parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: standard output")

    def handle(self, *args: Any, output: Path | None, revision: int | None, source: str, **options: Any) -> None:
        suffix = output.suffix.removeprefix(".") if output else ""
        chosen = options["format"] or (suffix if suffix in FORMATS else "")
        base = KnowledgeBase.latest() if revision is None else KnowledgeBase.at(revision)
        self._write(export(base, chosen, source, options["inferred"], provenance=options["provenance"] or ""), output)

    def _write(self, chunks: Iterable[bytes], output: Path | None) -> None:
        if output is None or str(output) == "-":
            sys.stdout.buffer.writelines(chunks)
            sys.stdout.buffer.flush()
            return
        with progress() as bar, whole_file(output) as file:
            task = bar.add_task("Exporting")
            written = 0
            for chunk in chunks:
                written += file.write(chunk)
                bar.update(task, description=f"Exporting: {written // 2**20:,} MB")
