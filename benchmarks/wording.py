"""Figures, verdicts and tables as Markdown."""

from collections.abc import Callable, Iterable, Sequence

NOT_RUN = "not run"
TARGETS = ("work", "ours", "against", "ratio", "target", "verdict")


def figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 99.5 else f"{value:.3g}" if abs(value) >= 1 else f"{value:.2g}"


def duration(seconds: float) -> str:
    if seconds < 1:
        return f"{figure(seconds * 1000)} ms"
    return f"{figure(seconds)} s" if seconds < 600 else f"{figure(seconds / 60)} min"


def size(count: float) -> str:
    unit, name = next((one for one in ((1e9, "GB"), (1e6, "MB")) if count >= one[0]), (1e3, "kB"))
    return f"{figure(count / unit)} {name}"


def growth(after: float, before: float) -> str:
    return f"{after / before - 1:+,.0%}"


def verdict(is_met: bool) -> str:
    return "met" if is_met else "**missed**"


def at_most(
    work: str, ours: float, name: str, theirs: float | None, times: float, unit: Callable[[float], str] = duration
) -> list[str]:
    """A row of TARGETS."""
    target = f"at most {figure(times)}×"
    if not theirs:
        return [work, unit(ours), name, "", target, NOT_RUN]
    ratio = ours / theirs
    return [work, unit(ours), f"{name}: {unit(theirs)}", f"{figure(ratio)}×", target, verdict(ratio <= times)]


def faster(work: str, ours: float, name: str, theirs: float | None, times: float) -> list[str]:
    """A row of TARGETS."""
    target = f"at least {figure(times)}× as fast"
    if not theirs:
        return [work, duration(ours), name, "", target, NOT_RUN]
    ratio = theirs / ours
    return [work, duration(ours), f"{name}: {duration(theirs)}", f"{figure(ratio)}×", target, verdict(ratio >= times)]


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["| " + " | ".join(f"{c:,}" if isinstance(c, int) else str(c) for c in row) + " |" for row in (head, *rows)]
    return "\n".join([lines[0], "|---" * len(head) + "|", *lines[1:]])
