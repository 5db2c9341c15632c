"""The tank with its piezometer and its jet, and under it a section through each outlet."""

from hydrostand_host.drawing import fixtures
from hydrostand_host.drawing.pen import LEADING, WATER, WIDTH, Pen, wrapped
from hydrostand_host.drawing.words import Words
from hydrostand_host.stand.model import Outlet, Stand

_ACROSS = 6
_GLASS, _LEFT, _WALL, _LANDING = 150, 200, 320, 520
# The upper wall of each shape, as (distance from the tank's wall, distance from the axis).
_WALLS = {
    "orifice": [(0, 7)],
    "cylinder": [(0, 7), (32, 7)],
    "reentrant": [(0, 7), (-24, 7)],
    "converging": [(0, 14), (32, 6)],
    "diverging": [(0, 6), (32, 13)],
    "conoidal": [(0, 19), (2, 14), (6, 10), (13, 7), (22, 6), (32, 6)],
}


def _draw_distances(pen: Pen, axis: float, zero: float) -> None:
    """z from the zero of the scale up to the axis, and x and y from the outlet's exit to the middle of the jet."""
    mouth, reach, fall = _WALL + 18, _WALL + 166, 40
    for x, y, moves in (
        (_LEFT + 14, axis, f"H{reach + 8}"),
        (_GLASS - 6, zero, f"H{_LEFT}"),
        (mouth, axis + 5, "v55"),
        (reach, axis + fall, "v20"),
    ):
        pen.path(x, y, moves, width=0.5)
    for x, top, length in ((_LEFT + 22, axis, zero - axis), (reach, axis, fall)):
        pen.path(x, top, f"m-2.5 6l2.5 -6l2.5 6m-2.5 -6v{length:g}m-2.5 -6l2.5 6l2.5 -6", width=0.8)
    pen.path(mouth, axis + 55, f"m6 -2.5l-6 2.5l6 2.5m-6 -2.5H{reach}m-6 -2.5l6 2.5l-6 2.5", width=0.8)
    pen.text(_GLASS - 13, zero + 4, ["0"])
    pen.text(_LEFT + 31, (axis + zero) / 2 + 4, ["z"])
    pen.text((mouth + reach) / 2, axis + 51, ["x"])
    pen.text(reach + 9, axis + fall / 2, ["y"])


def _draw_tank(pen: Pen, words: Words, stand: Stand, taps: list[str], top: float) -> None:
    inlet, surface, axis, floor = top + 40, top + 76, top + 140, top + 170
    fixtures.tubes(pen, [[(20, inlet), (_LEFT + 30, inlet), (_LEFT + 30, inlet + 22)]])
    fixtures.tubes(pen, [[(_LEFT, floor - 10), (_GLASS, floor - 10), (_GLASS, surface)]])
    fixtures.arrow(pen, 60, inlet)
    pen.text(20, inlet + 22, [words["supply"]], "start")
    fixtures.throttle(pen, words["throttle"], 112, inlet)
    pen.box(_GLASS - 3, surface - 20, 6, 20)
    pen.path(_WALL, axis, f"h16q{(_LANDING - _WALL) // 2} 0 {_LANDING - _WALL - 16} 62", ink=WATER, width=6)
    pen.path(_WALL, axis, f"h16q{(_LANDING - _WALL) // 2} 0 {_LANDING - _WALL - 16} 62", width=0.6)
    fixtures.open_tank(pen, _LEFT, surface - 20, _WALL - _LEFT, floor - surface + 20, 20)
    pen.box(_WALL, axis - 5, 18, 10, WATER)
    pen.circle(_LEFT, floor - 10, 2.6, "#000")
    pen.text((_LEFT + _WALL) / 2, axis - 12, [words["tank"]])
    pen.text(_WALL + 6, axis - 12, [words["outlet"]], "start")
    pen.text(_WALL + 70, axis + 24, [words["jet"]])
    _draw_distances(pen, axis, floor)
    for place, tap in enumerate(taps):
        with pen.group(tap=tap):
            pen.text(_GLASS - 10, surface + 16 + LEADING * place, [tap], "end", bold=True)
    fixtures.measuring_tank(pen, words, _LANDING + 4, axis + 32, stand.measure.volume_l)


def _draw_section(pen: Pen, shape: str, x: float, axis: float) -> None:
    wall = _WALLS[shape]
    mouth, radius = wall[0] if shape == "reentrant" else wall[-1]
    upper, lower = ([(x + along, axis + side * out) for along, out in wall] for side in (-1, 1))
    pen.box(x - 34, axis - 26, 34, 52, WATER, "none")
    pen.through(upper + lower[::-1], WATER, "none")
    pen.box(x + mouth - 1, axis - radius + 2, 48 - mouth, 2 * radius - 4, WATER, "none")
    pen.through([(x, axis - 26), *upper], width=2.4)
    pen.through([(x, axis + 26), *lower], width=2.4)


def draw_outlets(pen: Pen, words: Words, stand: Stand, outlets: list[Outlet], top: float) -> float:
    """Returns the y of its lower edge."""
    taps = list(dict.fromkeys(outlet.taps[0] for outlet in outlets))
    _draw_tank(pen, words, stand, taps, top)
    top += max(292, 110 + LEADING * len(taps))
    pen.text(12, top - 6, [words["outlets"]], "start", bold=True)
    pitch = (WIDTH - 8) / _ACROSS
    for first in range(0, len(outlets), _ACROSS):
        lines = 0
        for place, outlet in enumerate(outlets[first : first + _ACROSS]):
            notes = [*words.sizes(outlet), outlet.taps[0] * (len(taps) > 1)]
            notes += [f"{words['circuit']}: {outlet.circuit}"] if outlet.circuit else []
            caption = [line for text in (words.name(outlet), *notes) for line in wrapped(text, pitch - 2)]
            middle, lines = 4 + pitch * (place + 0.5), max(lines, len(caption))
            with pen.group(element=outlet.name):
                _draw_section(pen, outlet.shape, middle - 6, top + 32)
                pen.text(middle, top + 74, caption)
        top += 70 + LEADING * lines
    return top
