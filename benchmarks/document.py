"""Rewrites the generated parts of the performance page from the saved results, and leaves its prose alone."""

import json
import re
from pathlib import Path

from .chart import Chart
from .measuring import Failure
from .sections import SECTIONS


def rewrite(template: Path, page: Path, results: Path) -> None:
    text = template.read_text()
    for name, section in SECTIONS.items():
        parts, saved = [f'Not measured yet: `make bench ARGS="--only {name}"`.'], results / f"{name}.json"
        if saved.exists():
            run = json.loads(saved.read_text())
            parts = [_drawn(part, page) if isinstance(part, Chart) else part for part in section.report(run["figures"])]
            trial = "" if run["scale"] == 1 else f" **A trial at {run['scale']:g} of the real sizes.**"
            parts.append(f'Measured on {run["date"]} by `make bench ARGS="--only {name}"`: {run["machine"]}.{trial}')
        start, end = f"<!-- generated: {name} -->", f"<!-- end: {name} -->"
        if not (found := re.search(f"{start}.*?{end}", text, re.DOTALL)):
            raise Failure(f"{template} has no part between {start} and {end}.")
        text = text[: found.start()] + "\n\n".join([start, *parts, end]) + text[found.end() :]
    page.write_text(text)


def _drawn(chart: Chart, page: Path) -> str:
    file = page.parent / "images" / f"performance-{chart.name}.svg"
    file.parent.mkdir(exist_ok=True)
    file.write_text(chart.svg())
    return f"![{chart.title}](images/{file.name})"
