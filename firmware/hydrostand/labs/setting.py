"""The live screen, on which the flow is set."""

from hydrostand import const
from hydrostand.core.signals import sensor_name
from hydrostand.measure.sampler import NO_READING, OUT_OF_RANGE
from hydrostand.procedure import readouts
from hydrostand.ui import progress
from hydrostand.ui.canvas import COLUMNS, shortened

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element
    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen


def flow_keys(bench: "Bench") -> tuple[str, ...]:
    return ("back", "", "tank", "start") if bench.rig.meter else ("back", "", "", "tank")


def set_flow(bench: "Bench", title: str, elements: "list[Element]", keys: tuple[str, ...]) -> "Screen[int | None]":
    def draw() -> None:
        bench.rig.sampler.want()
        first = readouts.flow_row(bench) if bench.rig.meter else readouts.head_row(bench, elements)
        bench.panel.show(shortened(title, COLUMNS), (first, readouts.temperature_row(bench), _status(bench)), keys)

    return (yield from progress.refreshed(bench.panel, draw))


def _status(bench: "Bench") -> str:
    text, sampler, meter = bench.panel.text, bench.rig.sampler, bench.rig.meter
    for code, words in ((NO_READING, "live_failed"), (OUT_OF_RANGE, "live_beyond")):
        names = [sensor_name(sensor) for sensor, mean in zip(bench.stand["sensors"], sampler.means) if mean == code]
        if names and sampler.batches:
            return shortened(text(words) % " ".join(names), COLUMNS)
    if not meter:
        return text("live_set_flow")
    return text("live_steady" if meter.is_steady() else "live_settling" if meter.is_turning() else "live_open_flow")
