"""The four stages of the pressure wave, and the pressure at the valve against time."""

from hydrostand_host.drawing.pen import WATER
from hydrostand_host.report.words import Words
from tests.docs.flows.sketch import BLUE, DEEP_WATER, RED, Sketch, curved

_PALE_WATER = "#ecf5fc"

# Each stage: its title, the water between the front and the valve, and the directions of the front and of the flow.
_STAGES = (
    (Words("1. The water stops", "1. Вода останавливается"), DEEP_WATER, -1, 1),
    (Words("2. It flows back into the vessel", "2. Вода течёт обратно в бак"), DEEP_WATER, 1, -1),
    (Words("3. It stops again", "3. Вода снова останавливается"), _PALE_WATER, -1, -1),
    (Words("4. It flows towards the valve", "4. Вода течёт к крану"), _PALE_WATER, 1, 1),
)


def draw(language: str) -> str:
    sketch = Sketch(language)
    for place, (title, still, front, flow) in enumerate(_STAGES):
        axis = 50 + 60 * place
        sketch.label(60, axis - 34, title.en, title.ru, "start", bold=True)
        sketch.water([(15, axis - 16), (50, axis - 16), (50, axis + 14), (15, axis + 14)])
        sketch.water([(49, axis - 10), (190, axis - 10), (190, axis + 10), (49, axis + 10)], WATER)
        sketch.water([(190, axis - 10), (330, axis - 10), (330, axis + 10), (190, axis + 10)], still)
        lid = curved((15, axis - 25), (32.5, axis - 41), (50, axis - 25))
        sketch.wall([*lid, (50, axis - 10), (330, axis - 10)])
        sketch.wall([(15, axis - 25), (15, axis + 14), (50, axis + 14), (50, axis + 10), (330, axis + 10)])
        sketch.through([(330, axis - 16), (330, axis + 16)], width=5)
        sketch.through([(190, axis - 22), (190, axis + 10)], ink=RED, width=2)
        sketch.arrow([(190, axis - 20), (190 + 30 * front, axis - 20)], RED)
        sketch.label(190 + 38 * front, axis - 16, "c")
        sketch.arrow([(130 - 22 * flow, axis), (130 + 22 * flow, axis)], width=1.5)
        sketch.label(82, axis + 4, "p0, v")
        sketch.label(260, axis + 4, "p0 + Δp,  v = 0" if still == DEEP_WATER else "p0 − Δp,  v = 0")
    sketch.label(32, 262, "vessel", "бак")
    sketch.label(190, 262, "front of the wave", "фронт волны")
    sketch.label(330, 262, "quick valve", "отсечной кран")
    _trace(sketch)
    return sketch.svg(270, "The pressure wave of a water hammer", "Волна давления при гидравлическом ударе")


def _trace(sketch: Sketch) -> None:
    level, start, phase = 140, 440, 54
    sketch.label(530, 16, "The pressure at the valve", "Давление у крана", bold=True)
    sketch.arrow([(395, 235), (395, 35)], "#000")
    sketch.arrow([(395, 235), (672, 235)], "#000")
    sketch.dashed((395, level), (668, level))
    points: list[tuple[float, float]] = [(395, level), (start, level)]
    for number in range(4):
        y = level - 70 * (-0.85) ** number
        points += [(start + phase * number + 3, y), (start + phase * (number + 1) - 2, y)]
    sketch.through([*points, (start + 4 * phase + 1, level)], ink=BLUE, width=2)
    sketch.dimension((start, 58), (start + phase, 58))
    sketch.dimension((428, 70), (428, level))
    sketch.dashed((422, 70), (start, 70))
    for x, y, symbol in ((385, 45, "p"), (383, 144, "p0"), (415, 109, "Δp"), (467, 50, "τ = 2L/c")):
        sketch.label(x, y, symbol)
    sketch.label(start + phase / 2, 100, "1, 2")
    sketch.label(start + 1.5 * phase, 180, "3, 4")
    sketch.label(668, 252, "time", "время", "end")
    sketch.label(start, 190, "the valve|is shut", "закрытие|крана")
    sketch.pointer((start, 178), (start, level))
