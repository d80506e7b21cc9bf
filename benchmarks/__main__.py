"""Measures the chosen sections, saves each one's figures, and rewrites the performance page."""

import json
import signal
import sys
import traceback
from argparse import ArgumentParser
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from . import document, machine
from .bench import Bench
from .child import ROOT
from .measuring import timed
from .sections import SECTIONS

_PAGE = ROOT / "docs" / "performance.md"


def main() -> None:
    parser = ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=list(SECTIONS), default=list(SECTIONS), help="these sections")
    parser.add_argument("--scale", type=float, default=1.0, help="a trial at this share of the sizes, in build/bench")
    parser.add_argument("--output", type=Path, metavar="FOLDER", help="write results and page here, not in the docs")
    parser.add_argument("--rewrite", action="store_true", help="measure nothing; write the page from saved results")
    options = parser.parse_args()
    if not 0 < options.scale < float("inf"):
        parser.error("--scale must be above 0")
    output = options.output or (None if options.scale == 1 else ROOT / "build" / "bench")
    page, results = (output / _PAGE.name, output) if output else (_PAGE, ROOT / "benchmarks" / "results")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that servers are stopped and folders removed.
    results.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix="bench-") as folder:
        bench = Bench(Path(folder), options.scale)
        failed = [name for name in ([] if options.rewrite else options.only) if not _measure(name, bench, results)]
    document.rewrite(_PAGE, page, results)
    print(f"Wrote {page}")
    if failed:
        sys.exit(f"Failed, and left as they were: {', '.join(failed)}")


def _measure(name: str, bench: Bench, results: Path) -> bool:
    print(f"{name}: measuring", flush=True)
    try:
        seconds, figures = timed(SECTIONS[name].measure, bench)
    except Exception:  # The other sections are still worth their time.
        traceback.print_exc()
        return False
    run = {"date": str(date.today()), "machine": machine.describe(), "scale": bench.scale, "figures": figures}
    (results / f"{name}.json").write_text(json.dumps(run, indent=1) + "\n")
    print(f"{name}: done in {seconds:.0f} s", flush=True)
    return True


if __name__ == "__main__":
    main()
