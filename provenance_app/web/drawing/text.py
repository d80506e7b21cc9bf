"""Fits text to a width. The server has no fonts, so widths are estimates that err on the wide side."""

import unicodedata
from dataclasses import dataclass

# These match the stylesheet.
NAME_SIZE, LABEL_SIZE, SMALL_SIZE = 12.5, 11, 10
NAME_LEADING, SMALL_LEADING = 15, 12

_EMS = {
    char: ems
    for chars, ems in {" ijlI.,:;'’!|": 0.3, "frt()[]-/": 0.41, "cszaekvxy": 0.55, "mwMW@%…—": 0.95}.items()
    for char in chars
}


@dataclass(frozen=True)
class Wording:
    """An edge's label in lines; the code follows the last."""

    lines: tuple[str, ...]
    code: str
    width: int
    height: int


def measure(text: str, size: float) -> float:
    return size * sum(_EMS.get(char) or _guess_ems(char) for char in text)


def _guess_ems(char: str) -> float:
    if unicodedata.combining(char):
        return 0
    if unicodedata.east_asian_width(char) in "WF":
        return 1.1
    return 0.74 if char.isupper() else 0.62


def wrap(text: str, width: float, size: float, most_lines: int) -> tuple[str, ...]:
    """Break at spaces, or inside a word longer than a line, and end with an ellipsis if something is left."""
    rest = " ".join(text.split())
    lines: list[str] = []
    while rest and len(lines) < most_lines:
        end = _fitting(rest, width, size)
        if end == len(rest):
            return (*lines, rest)
        if len(lines) == most_lines - 1:
            return (*lines, rest[: _fitting(rest, width - measure("…", size), size)].rstrip() + "…")
        end = rest.rfind(" ", 0, end + 1) + 1 or end
        lines.append(rest[:end].rstrip())
        rest = rest[end:]
    return tuple(lines)


def _fitting(text: str, width: float, size: float) -> int:
    for count, char in enumerate(text):
        width -= measure(char, size)
        if width < 0:
            return count
    return len(text)


def word(label: str, code: str, width: float) -> Wording:
    code = "".join(wrap(code, width / 2, SMALL_SIZE, 1))
    code_width = measure(f" {code}", SMALL_SIZE) if code else 0
    lines = wrap(label, width, LABEL_SIZE, 3) or ("",)
    if measure(lines[-1], LABEL_SIZE) + code_width > width:
        lines = (*lines, "")
    widest = max(measure(lines[-1], LABEL_SIZE) + code_width, *(measure(line, LABEL_SIZE) for line in lines))
    return Wording(lines, code, round(widest), SMALL_LEADING * len(lines) + 2)
