"""The path of a jet, and the flow through an orifice and through a cylindrical nozzle."""

from hydrostand_host.drawing.pen import WATER, Point
from tests.docs.flows.sketch import BLUE, Sketch, about, curved, eased

_AXIS = 115


def draw(language: str) -> str:
    sketch = Sketch(language)
    _jet(sketch)

    sketch.label(345, 16, "Orifice in a thin wall", "Отверстие в тонкой стенке", bold=True)
    jet = [*curved((335, 28), (342, 21), (365, 21)), (430, 21)]
    sketch.water(about(_AXIS, jet, -1) + about(_AXIS, jet)[::-1])
    _inflow(sketch, 335, [*curved((335, 25), (343, 18), (365, 18)), (428, 18)])
    for side in (-1, 1):
        sketch.wall([(335, _AXIS + side * 80), (335, _AXIS + side * 28)])
    sketch.dashed((365, _AXIS - 28), (365, _AXIS + 28), "#000")
    sketch.label(392, 180, "vena contracta,|area εF", "сжатое сечение|площадью εF")
    sketch.pointer((385, 168), (365, 143))
    sketch.label(392, 58, "hole, area F", "отверстие|площадью F")
    sketch.pointer((358, 76), (336, 87))

    sketch.label(565, 16, "Cylindrical nozzle", "Цилиндрический насадок", bold=True)
    sketch.water([(520, _AXIS - 28), (672, _AXIS - 28), (672, _AXIS + 28), (520, _AXIS + 28)])
    _inflow(sketch, 520, [*curved((520, 25), (528, 15), (550, 15)), *eased([(551, 15), (630, 24), (670, 24)])])
    for side in (-1, 1):
        sketch.wall([(520, _AXIS + side * 80), (520, _AXIS + side * 28), (645, _AXIS + side * 28)])
    sketch.eddies(554, _AXIS, 21.5, 16, 3.5)
    sketch.label(590, 58, "eddies and vacuum", "вихри и вакуум")
    sketch.pointer((575, 63), (556, 93))
    sketch.label(605, 180, "the jet fills|the outlet", "струя заполняет|выходное сечение")
    sketch.pointer((620, 168), (645, 133))
    return sketch.svg(215, "The flow through outlets", "Истечение через отверстие и насадок")


def _jet(sketch: Sketch) -> None:
    sketch.label(125, 16, "The jet", "Траектория струи", bold=True)
    sketch.water([(15, 45), (85, 45), (85, 150), (15, 150)])
    path = curved((85, _AXIS), (150, _AXIS), (215, 185))
    sketch.through(path, ink=WATER, width=8)
    sketch.arrow(path)
    sketch.through([(15, 45), (85, 45)], ink=BLUE)
    sketch.wall([(15, 32), (15, 150), (85, 150), (85, _AXIS + 5)])
    sketch.wall([(85, 32), (85, _AXIS - 5)])
    sketch.wall([(15, 186), (245, 186)])
    sketch.dashed((35, _AXIS), (240, _AXIS))
    sketch.dashed((85, 150), (85, 200))
    sketch.dimension((45, 45), (45, _AXIS))
    sketch.dimension((232, _AXIS), (232, 185))
    sketch.dimension((85, 196), (215, 196))
    for x, y, symbol in ((55, 84, "H"), (241, 154, "y"), (150, 209, "x")):
        sketch.label(x, y, symbol)


def _inflow(sketch: Sketch, wall: float, edge: list[Point]) -> None:
    """The water comes to the hole from all sides, and goes on along `edge`."""
    sketch.water([(wall - 65, 35), (wall + 0.5, 35), (wall + 0.5, 195), (wall - 65, 195)])
    (_, radius), (next_x, next_radius) = edge[:2]
    slope = (radius - next_radius) / (next_x - wall)
    for share, start in ((1, (wall - 22, 72)), (0.5, (wall - 58, 50))):
        # It reaches the hole at the slope with which it goes on, so the line has no kink.
        approach = curved(start, (wall - 16, (radius + 16 * slope) * share), (wall, radius * share))
        for side in (-1, 1):
            sketch.arrow(about(_AXIS, approach, side) + about(_AXIS, edge, side * share))
    sketch.arrow([(wall - 60, _AXIS), (edge[-1][0], _AXIS)])
