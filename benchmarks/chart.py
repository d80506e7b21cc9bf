"""Line charts as SVG."""

from dataclasses import dataclass
from html import escape
from math import floor, log10

from .wording import figure

_COLOURS = ("#0072b2", "#d55e00", "#009e73")
_LEFT, _RIGHT, _TOP, _BOTTOM = 60, 480, 45, 265


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    lines: dict[str, list[tuple[float, float]]]
    """Links and a value. The lines come in pairs of one colour, the second dashed."""

    def svg(self) -> str:
        points = [point for line in self.lines.values() for point in line]
        widest, highest = max(x for x, _ in points), max(y for _, y in points)
        power = 10 ** floor(log10(highest / 4))
        step = next(power * times for times in (1, 2, 2.5, 5, 10) if power * times * 4 >= highest)

        def place(x: float, y: float) -> tuple[int, int]:
            return round(_LEFT + (_RIGHT - _LEFT) * x / widest), round(_BOTTOM - (_BOTTOM - _TOP) * y / step / 4)

        marks = [_text(_LEFT, 24, self.title, "start"), _text((_LEFT + _RIGHT) // 2, 305, "part-of links", "middle")]
        for tick in range(5):
            y = place(0, tick * step)[1]
            marks.append(f'<path d="M{_LEFT} {y}H{_RIGHT}" stroke="#ddd"/>')
            marks.append(_text(_LEFT - 8, y + 4, figure(tick * step), "end"))
        for links in sorted({x for x, _ in self.lines[next(iter(self.lines))]}):
            marks.append(_text(place(links, 0)[0], _BOTTOM + 18, f"{links:,.0f}", "middle"))
        for number, (name, line) in enumerate(self.lines.items()):
            colour, y, places = _COLOURS[number // 2 % 3], _TOP + 22 * number, [place(*point) for point in line]
            path = "M" + "L".join(f"{a} {b}" for a, b in places) + f"M{_RIGHT + 25} {y}h28"
            dashes = "5 4" if number % 2 else "none"
            marks.append(
                f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"/>'
            )
            marks += (f'<circle cx="{a}" cy="{b}" r="3" fill="{colour}"/>' for a, b in places)
            marks.append(_text(_RIGHT + 60, y + 4, name, "start"))
        root = (
            '<svg xmlns="http://www.w3.org/2000/svg" width="720" height="320" font-family="sans-serif" font-size="13">'
        )
        paper = f'<title>{escape(self.title)}</title><rect width="720" height="320" fill="#fff"/>'
        return "\n".join([root, paper, *marks, "</svg>\n"])


def _text(x: int, y: int, text: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(text)}</text>'
