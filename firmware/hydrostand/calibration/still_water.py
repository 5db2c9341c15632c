"""The screens of a measurement in still water."""

from hydrostand import const
from hydrostand.procedure.readouts import sensor_names
from hydrostand.ui import progress, widgets

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Levels
    from hydrostand.measure.levels import Refused
    from hydrostand.measure.still import StillWater
    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen


def measure(bench: "Bench", title: str, still: "StillWater") -> "Screen[Levels]":
    panel = bench.panel

    def draw() -> None:
        first, second = panel.text("keep_still").split("|")
        panel.show(panel.text(title), (first, second, still.percent), ("stop", "", "", ""))

    return (yield from progress.working(panel, still.levels(), draw))


def refuse(bench: "Bench", refusal: "Refused") -> "Screen[None]":
    reason, *blamed = refusal.args
    yield from widgets.tell(bench.panel, "refused", reason, *([sensor_names(bench, blamed)] if blamed else []))
