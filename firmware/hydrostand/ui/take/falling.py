"""The level in a draining tank, against time."""

from hydrostand import const
from hydrostand.core import PER_MM_OF_WATER
from hydrostand.core.signals import terms_of
from hydrostand.core.value import MILLION
from hydrostand.measure.averaging import Averaging
from hydrostand.measure.live import pressures
from hydrostand.measure.sampler import OUT_OF_RANGE
from hydrostand.ui import live, progress, widgets
from hydrostand.ui.buttons import BACK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.app import App
    from hydrostand.ui.lab import Elements
    from hydrostand.ui.widgets import Screen

_SHORTEST_FALL_MS = const(5000)
_LONGEST_FALL_MS = const(1_800_000)
_LAST_SHARE = const(3)  # it stops at a third of the first head, well before the outlet draws air


def take(app: "App", elements: "Elements", key: int) -> "Screen[dict[str, Any]]":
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
