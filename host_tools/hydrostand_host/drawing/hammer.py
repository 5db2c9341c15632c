"""The vessel, the long pipe with its tap, and the quick valve."""

from hydrostand_host.drawing import fixtures
from hydrostand_host.drawing.pen import LEADING, WATER, WHITE, Pen, wrapped
from hydrostand_host.drawing.words import Words
from hydrostand_host.stand.model import Hammer, Stand

_VESSEL, _MIDDLE, _TAP, _VALVE, _METER, _THROTTLE, _SPOUT = 84, 250, 420, 480, 552, 612, 636


def draw_hammer(pen: Pen, words: Words, stand: Stand, hammer: Hammer, top: float) -> float:
    """Returns the y of its lower edge."""
    axis = top + 84
    fixtures.tubes(pen, [[(_VALVE, axis), (_SPOUT + 6, axis), (_SPOUT + 6, axis + 18)]])
    pen.box(_VESSEL, axis - 7, _VALVE - 10 - _VESSEL, 14, WATER)
    pen.box(_VESSEL - 64, axis - 34, 64, 52, WATER, "none")
    pen.path(_VESSEL - 64, axis + 18, "v-70a32 22 0 0 1 64 0v70zm0 -52h64")
    pen.text(_VESSEL - 32, axis + 34, [words["vessel"]])
    pen.path(_VESSEL + 30, axis, "h20")
    fixtures.arrow(pen, _VESSEL + 60, axis)
    pen.path(_MIDDLE - 7, axis + 13, "l8 -26h6l-8 26z", WHITE)  # The pipe is far longer than it is drawn.
    sizes = ", ".join([*words.sizes(hammer), f"{words['wall']} {words.number(hammer.wall_mm)}"])
    circuit = f"{words['circuit']}: {hammer.circuit}" if hammer.circuit else ""
    caption = [line for text in (words.name(hammer), sizes, circuit) for line in wrapped(text, 280)]
    with pen.group(element=hammer.name):
        pen.text(_MIDDLE, axis + 34, caption)
    fixtures.tap(pen, _TAP, axis, 7, hammer.taps[0])
    fixtures.valve(pen, _VALVE, axis, 11, "l18 -8")
    pen.text(_VALVE, axis + 34, wrapped(words["quick_valve"], 64))
    if stand.flow_meter:
        pen.circle(_METER, axis, 13)
        pen.text(_METER, axis + 4, ["Q"], bold=True)
        pen.text(_METER, axis + 34, [words["flow_meter"]])
    fixtures.throttle(pen, words["hammer_throttle"], _THROTTLE, axis)
    fixtures.measuring_tank(pen, words, _SPOUT, axis, stand.measure.volume_l)
    return axis + max(fixtures.TANK_DEPTH, 30 + LEADING * len(caption))
