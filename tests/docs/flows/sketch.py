"""The things that flow drawings are made of: streamlines, eddies, piezometers, dimensions and labels."""

from collections.abc import Sequence
from html import escape
from itertools import pairwise
from math import atan2, cos, dist, pi, sin

from hydrostand_host.drawing.pen import FONT_SIZE, WATER, WHITE, WIDTH, Pen, Point
from hydrostand_host.report.words import Words

BLUE, RED, GREY = "#1b5e9b", "#b3261e", "#555"
DEEP_WATER = "#7fb2dc"


def eased(knots: Sequence[Point]) -> list[Point]:
    """A smooth curve from left to right, which is level at each knot."""
    points = [knots[0]]
    for (x0, y0), (x1, y1) in pairwise(knots):
        steps = 1 if y0 == y1 else 12
        shares = [step / steps for step in range(1, steps + 1)]
        points += [(x0 + (x1 - x0) * share, y0 + (y1 - y0) * (1 - cos(pi * share)) / 2) for share in shares]
    return points


def curved(start: Point, corner: Point, end: Point) -> list[Point]:
    """A parabola that leaves `start` towards `corner`, and comes to `end` from there."""

    def along(axis: int, share: float) -> float:
        return (1 - share) ** 2 * start[axis] + 2 * share * (1 - share) * corner[axis] + share**2 * end[axis]

    return [(along(0, step / 16), along(1, step / 16)) for step in range(17)]


def about(axis: float, radii: Sequence[Point], share: float = 1) -> list[Point]:
    """Turns (x, distance from a level axis) into points. A share below zero is above the axis."""
    return [(x, axis + share * radius) for x, radius in radii]


class Sketch(Pen):
    def __init__(self, language: str) -> None:
        super().__init__()
        self.language = language

    def svg(self, height: int, en: str, ru: str) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" width="170mm" '
            f'height="{height / 4:g}mm" role="img" font-family="Arial, Helvetica, sans-serif" '
            f'font-size="{FONT_SIZE}" text-anchor="middle" stroke-width="1" stroke-linejoin="round">\n'
            f"<title>{escape(Words(en, ru)(self.language))}</title>\n"
            f'<rect width="{WIDTH}" height="{height}" fill="{WHITE}"/>\n{self.markup()}\n</svg>\n'
        )

    def label(self, x: float, y: float, en: str, ru: str = "", anchor: str = "", bold: bool = False) -> None:
        """A bar breaks the line. A symbol needs no Russian."""
        self.text(x, y, Words(en, ru or en)(self.language).split("|"), anchor, bold)

    def pointer(self, start: Point, end: Point) -> None:
        self.through([start, end], ink=GREY, width=0.7)
        self.circle(*end, 1, fill="#000")

    def water(self, outline: Sequence[Point], fill: str = WATER) -> None:
        self.through(outline, fill, "none", closed=True)

    def wall(self, points: Sequence[Point]) -> None:
        self.through(points, width=2.2)

    def pipe(self, axis: float, radii: Sequence[Point]) -> None:
        top, bottom = about(axis, radii, -1), about(axis, radii)
        self.water(top + bottom[::-1])
        self.wall(top)
        self.wall(bottom)

    def tip(self, before: Point, tip: Point, ink: str = "#000", size: float = 7) -> None:
        angle = atan2(tip[1] - before[1], tip[0] - before[0])
        barbs = [(tip[0] - size * cos(angle + turn), tip[1] - size * sin(angle + turn)) for turn in (-0.35, 0.35)]
        self.through([tip, *barbs], ink, "none", closed=True)

    def arrow(self, points: Sequence[Point], ink: str = BLUE, width: float = 0) -> None:
        self.through(points, ink=ink, width=width)
        self.tip(points[-2], points[-1], ink, 7 + 2 * width)

    def streamlines(self, axis: float, edge: Sequence[Point]) -> None:
        """`edge` has the knots of the outermost line, as distances from the axis."""
        for share in (-1, -0.5, 0, 0.5, 1):
            self.arrow(about(axis, eased(edge), share))

    def eddy(self, x: float, y: float, across: float, up: float, clockwise: bool) -> None:
        angles = [(0.25 + step / 11) * pi for step in range(21)]
        points = [(x + across * cos(angle), y + up * sin(angle) * (1 if clockwise else -1)) for angle in angles]
        points = points[:15] if up < 5 else points
        self.through(points, ink=RED)
        self.tip(points[-3], points[-1], RED, 5)

    def eddies(self, x: float, axis: float, radius: float, across: float, up: float) -> None:
        """A pair, above and below a stream that runs to the right. Each turns with the stream on its inner side."""
        self.eddy(x, axis - radius, across, up, clockwise=False)
        self.eddy(x, axis + radius, across, up, clockwise=True)

    def dashed(self, start: Point, end: Point, ink: str = GREY) -> None:
        parts = 2 * max(round(dist(start, end) / 8), 1) + 1
        across, down = (end[0] - start[0]) / parts, (end[1] - start[1]) / parts
        dash = f"l{across:.2f} {down:.2f}"
        self.path(*start, dash + f"m{across:.2f} {down:.2f}{dash}" * (parts // 2), ink=ink)

    def dimension(self, start: Point, end: Point) -> None:
        self.through([start, end], width=0.8)
        self.tip(start, end, size=6)
        self.tip(end, start, size=6)

    def piezometer(self, x: float, foot: float, level: float, top: float) -> None:
        self.water([(x - 3, level), (x + 3, level), (x + 3, foot + 2), (x - 3, foot + 2)], DEEP_WATER)
        for side in (-3, 3):
            self.through([(x + side, top), (x + side, foot)])
