"""The head along a straight pipe, its two velocity profiles, and a smooth and a rough wall."""

from collections.abc import Callable

from tests.docs.flows.sketch import BLUE, DEEP_WATER, Sketch


def draw(language: str) -> str:
    sketch = Sketch(language)
    sketch.label(200, 16, "The head falls evenly along the pipe", "Напор равномерно падает по длине", bold=True)
    sketch.pipe(135, [(20, 14), (390, 14)])
    sketch.arrow([(170, 135), (230, 135)], width=1.5)
    sketch.label(242, 139, "v")
    sketch.piezometer(70, 121, 46, 30)
    sketch.piezometer(330, 121, 92, 70)
    sketch.through([(20, 37), (390, 102.5)], ink=BLUE, width=1.2)
    sketch.dashed((73, 46), (360, 46))
    sketch.dashed((333, 92), (360, 92))
    sketch.dimension((355, 46), (355, 92))
    sketch.dimension((70, 160), (330, 160))
    sketch.dimension((40, 121), (40, 149))
    for x, y, symbol in ((370, 73, "Δh"), (200, 174, "L"), (49, 139, "d"), (56, 62, "h1"), (316, 108, "h2")):
        sketch.label(x, y, symbol)
    sketch.label(105, 198, "Laminar flow", "Ламинарный режим", bold=True)
    _profile(sketch, 20, lambda radius: 2 * (1 - radius**2))
    sketch.label(305, 198, "Turbulent flow", "Турбулентный режим", bold=True)
    _profile(sketch, 220, lambda radius: 60 / 49 * (1 - abs(radius)) ** (1 / 7))
    sketch.label(555, 16, "A hydraulically smooth wall", "Гидравлически гладкая стенка", bold=True)
    _wall(sketch, 28, sublayer=30)
    sketch.label(555, 138, "the viscous sublayer covers the bumps", "вязкий подслой закрывает выступы")
    sketch.pointer((500, 127), (492, 92))
    sketch.label(555, 166, "A rough wall", "Шероховатая стенка", bold=True)
    _wall(sketch, 176, sublayer=5)
    for x in (481, 527, 573, 619):
        sketch.eddy(x + 2, 243, 6, 5, clockwise=True)
    sketch.label(555, 286, "the bumps shed eddies", "с выступов срываются вихри")
    return sketch.svg(296, "The flow in a straight pipe", "Течение в прямой трубе")


def _profile(sketch: Sketch, left: float, of_mean: Callable[[float], float]) -> None:
    """`of_mean` gives the velocity as a share of the mean, from the distance to the axis as a share of the radius."""
    axis, radius, start, mean = 238, 30, left + 25, 60
    sketch.pipe(axis, [(left, radius), (left + 170, radius)])
    outline = [(start + mean * of_mean(step / 30), axis + radius * step / 30) for step in range(-30, 31)]
    sketch.through(outline, ink=BLUE, width=1.5, closed=True)
    for x, y in outline[6:-1:8]:
        sketch.arrow([(start, y), (x, y)])
    sketch.dashed((start + mean, axis - radius), (start + mean, axis + radius + 7), "#000")
    sketch.label(start + mean, 286, "mean velocity v", "средняя скорость v")


def _wall(sketch: Sketch, top: float, sublayer: float) -> None:
    floor, height = top + 82, 18
    sketch.water([(435, top), (665, top), (665, floor), (435, floor)])
    sketch.water([(435, floor - sublayer), (665, floor - sublayer), (665, floor), (435, floor)], DEEP_WATER)
    bumps = [(435 + 46 * bump + x, floor - y) for bump in range(5) for x, y in ((0, 0), (12, 0), (24, height), (36, 0))]
    sketch.through([*bumps, (665, floor), (665, floor + 8), (435, floor + 8)], "#bbb", closed=True)
    for y in (12, 27, 42):
        sketch.arrow([(445, top + y), (655 - y, top + y)])
