"""Orifices and nozzles at a steady head."""

from hydrostand import const
from hydrostand.labs import setting, stages, turret
from hydrostand.ui import keypad

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element, Measured
    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen


def lab(bench: "Bench", indexes: list[int]) -> "Screen[None]":
    return turret.each_outlet(bench, indexes, setting.flow_keys(bench), _take)


def _take(bench: "Bench", elements: "list[Element]", key: int) -> "Screen[Measured]":
    """A steady run; then the jet's reach is keyed in."""
    measured = yield from stages.measure(bench, elements, key)
    millimetres = yield from keypad.key_in(bench.panel, bench.panel.text("reach_title"), "reach", "u_cm", 0, 4, 1)
    if millimetres:
        measured["keyed"] = {"x": millimetres * 1000}
    return measured
