"""Orifices and nozzles: one outlet at a time, at a steady or a falling head."""

from hydrostand import const
from hydrostand.core import PER_MM_OF_WATER
from hydrostand.core.signals import terms_of
from hydrostand.core.value import MILLION
from hydrostand.measure.live import pressures
from hydrostand.measure.sampler import OUT_OF_RANGE
from hydrostand.ui import keypad, lab, live, progress, widgets
from hydrostand.ui.buttons import BACK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.app import App
    from hydrostand.ui.lab import Elements, Take
    from hydrostand.ui.widgets import Screen

_SHORTEST_FALL_MS = const(5000)
_LONGEST_FALL_MS = const(1_800_000)
_LAST_SHARE = const(3)  # it stops at a third of the first head, well before the outlet draws air


def steady_head(app: "App", title: str, indexes: list[int]) -> "Screen[None]":
    yield from _each_outlet(app, indexes, _take_steady, lab.flow_keys(app))


def falling_head(app: "App", title: str, indexes: list[int]) -> "Screen[None]":
    yield from _each_outlet(app, indexes, _take_falling, ("back", "", "", "start"))


def _each_outlet(app: "App", indexes: list[int], take: "Take", keys: tuple[str, ...]) -> "Screen[None]":
    yield from lab.begin(app)
    names = [app.stand["elements"][index]["name"] for index in indexes]
    chosen, made = 0, False
    while True:
        try:
            chosen = yield from widgets.menu(app.panel, app.panel.text("which_outlet"), names, chosen)
        except widgets.Cancelled:
            break
        made = (yield from lab.runs(app, names[chosen], [indexes[chosen]], take, keys)) or made
    if made:
        yield from lab.finish(app)


def _take_steady(app: "App", elements: "Elements", key: int) -> "Screen[dict[str, Any]]":
    from hydrostand.ui import steady

    measured = yield from steady.take(app, elements, key)
    millimetres = yield from keypad.key_in(app.panel, app.panel.text("reach_title"), "reach", "u_cm", 0, 4, 1)
    if millimetres:
        measured["keyed"] = {"x": millimetres * 1000}
    return measured


def _take_falling(app: "App", elements: "Elements", key: int) -> "Screen[dict[str, Any]]":
    from hydrostand.measure.averaging import Averaging

    panel, outlet = app.panel, elements[0]
    index = terms_of(app.stand["sensors"], outlet["taps"])[0][0]
    axis = outlet["axis_mm"] * PER_MM_OF_WATER // MILLION
    yield from widgets.confirm(panel, "lab_falling", "falling_start", "start")
    averaging, first = Averaging(app.rig), None

    def draw() -> None:
        rows = (live.head_row(app, elements), "", panel.text("falling"))
        panel.show(panel.text("lab_falling"), rows, ("back", "", "", "stop"))

    def step() -> bool:
        nonlocal first
        if not averaging.poll():
            return False
        level = pressures(app.rig, app.calibration)[index]
        if level is None:
            return averaging.elapsed_ms() > _LONGEST_FALL_MS
        first = first or level - axis
        return (level - axis) * _LAST_SHARE < first or averaging.elapsed_ms() > _LONGEST_FALL_MS

    if (yield from progress.refreshed(panel, draw, step)) == BACK:
        raise widgets.Cancelled
    if averaging.elapsed_ms() < _SHORTEST_FALL_MS:
        yield from widgets.tell(panel, "lab_falling", "falling_too_short")
        raise widgets.Cancelled
    yield from widgets.pause(panel, "measuring", "computing")
    measured = yield from averaging.measured([])
    batches = averaging.batches
    means = [mean if mean > OUT_OF_RANGE else None for mean in batches.columns[index][: batches.count]]
    measured["series"] = [index, batches.period_ms(), means]
    return measured
