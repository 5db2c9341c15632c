"""The flow through a Venturi and through an orifice plate."""

from tests.docs.flows.sketch import Sketch

_AXIS, _RADIUS = 165, 40


def draw(language: str) -> str:
    sketch = Sketch(language)
    sketch.label(170, 16, "Venturi", "Труба Вентури", bold=True)
    sketch.pipe(_AXIS, [(15, _RADIUS), (75, _RADIUS), (125, 20), (155, 20), (295, _RADIUS), (325, _RADIUS)])
    sketch.streamlines(_AXIS, [(19, 32), (62, 32), (130, 15), (145, 15), (305, 32), (321, 32)])
    _heads(sketch, 50, 140, _AXIS - 20)
    sketch.dimension((34, _AXIS - _RADIUS), (34, _AXIS + _RADIUS))
    sketch.label(34, 220, "D")
    sketch.dimension((148, _AXIS - 20), (148, _AXIS + 20))
    sketch.label(148, 201, "d")
    sketch.label(
        170, 238, "the flow follows the wall and fills the throat", "поток идёт вдоль стенки и заполняет горловину"
    )

    sketch.label(510, 16, "Orifice plate", "Диафрагма", bold=True)
    sketch.pipe(_AXIS, [(355, _RADIUS), (665, _RADIUS)])
    for side in (-1, 1):
        sketch.through([(455, _AXIS + side * _RADIUS), (455, _AXIS + side * 23)], width=4)
    sketch.streamlines(_AXIS, [(359, 32), (400, 32), (490, 14), (640, 32), (661, 32)])
    sketch.eddies(497, _AXIS, 29, 30, 7)
    _heads(sketch, 390, 490, _AXIS - _RADIUS)
    sketch.dimension((374, _AXIS - _RADIUS), (374, _AXIS + _RADIUS))
    sketch.label(374, 220, "D")
    sketch.dimension((455, _AXIS - 23), (455, _AXIS + 23))
    sketch.label(455, 220, "d")
    sketch.label(600, 106, "eddies", "вихревая зона")
    sketch.pointer((578, 110), (514, 136))
    sketch.label(520, 238, "the vena contracta is narrower than the hole", "сжатое сечение меньше отверстия")
    sketch.pointer((520, 226), (490, 169))
    return sketch.svg(248, "The flow in two meters", "Течение в двух расходомерах")


def _heads(sketch: Sketch, first: float, second: float, second_foot: float) -> None:
    sketch.piezometer(first, _AXIS - _RADIUS, 42, 28)
    sketch.piezometer(second, second_foot, 98, 70)
    sketch.dashed((first + 3, 42), (second + 30, 42))
    sketch.dashed((second + 3, 98), (second + 30, 98))
    sketch.dimension((second + 25, 42), (second + 25, 98))
    sketch.label(second + 40, 74, "Δh")
    sketch.label(first - 14, 47, "h1")
    sketch.label(second - 14, 103, "h2")
