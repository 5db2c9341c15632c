"""What every stand has around its elements: pipes, taps, valves, the supply and the measuring tank."""

from collections.abc import Sequence

from hydrostand_host.drawing.pen import LEADING, WATER, WHITE, Pen, Point, wrapped
from hydrostand_host.drawing.words import Words

TAP_HEIGHT = 30  # from the pipe's axis to the tap's name
TANK_DEPTH = 112  # from the pipe's axis to the end of the measuring tank's caption


def tubes(pen: Pen, routes: Sequence[Sequence[Point]]) -> None:
    """All the walls are drawn before the water, so that the junctions stay open."""
    for ink, width in (("#000", 7.0), (WATER, 4.4)):
        for route in routes:
            pen.through(route, ink=ink, width=width)


def arrow(pen: Pen, x: float, y: float, leftwards: bool = False) -> None:
    pen.path(x, y, "l12 -6v12z" if leftwards else "l-12 -6v12z", "#000")


def valve(pen: Pen, x: float, y: float, half: float = 9, handle: str = "m-6 0h12") -> None:
    side = round(half)
    pen.path(x - 10, y - side, f"v{2 * side}l20 {-2 * side}v{2 * side}z", WHITE)
    pen.path(x, y, f"v{-side - 9}{handle}")


def tap_lines(name: str) -> list[str]:
    return wrapped(name, 64)


def tap(pen: Pen, x: float, axis: float, half: float, name: str, repeated: bool = False) -> None:
    """A tap that ends one row is `repeated` in brackets at the start of the next."""
    lines = tap_lines(f"({name})" if repeated else name)
    with pen.group(tap=name):
        pen.through([(x, axis - half), (x, axis - TAP_HEIGHT + 4)])
        pen.circle(x, axis - half, 2.6, WHITE if repeated else "#000")
        pen.text(x, axis - TAP_HEIGHT - LEADING * (len(lines) - 1), lines, bold=not repeated)


def open_tank(pen: Pen, x: float, top: float, width: float, height: float, air: float) -> None:
    pen.box(x, top + air, width, height - air, WATER, "none")
    pen.path(x, top + air, f"h{width:g}", width=0.7)
    pen.path(x, top, f"v{height:g}h{width:g}v{-height:g}")


def supply(pen: Pen, words: Words, axis: float, pump: bool) -> None:
    if pump:
        pen.circle(36, axis, 20)
        pen.path(56, axis, "l-30 -17v34z")
    else:
        open_tank(pen, 12, axis - 42, 48, 58, 10)
    pen.text(36, axis + 34, wrapped(words["pump" if pump else "supply"], 60))


def throttle(pen: Pen, name: str, x: float, axis: float) -> None:
    lines = wrapped(name, 100)
    with pen.group(control="throttle"):
        valve(pen, x, axis)
        pen.text(x, axis - 24 - LEADING * (len(lines) - 1), lines)


def measuring_tank(pen: Pen, words: Words, x: float, axis: float, litres: float) -> None:
    """It stands under a spout at `x`. A volume of 0 is not known, and is not written."""
    open_tank(pen, x - 24, axis + 24, 48, 50, 26)
    for depth in (32, 42, 52, 62):
        pen.path(x + 24, axis + depth, "h-9", width=0.8)
    volume = [f"{words.number(litres)} {words['litres']}"] if litres else []
    pen.text(x, axis + 88, [words["measuring_tank"], *volume])
