"""Water hammer: measure the flow, arm, and record the surge. The rise is a difference, so no zero enters it."""

from hydrostand import const
from hydrostand.core.flags import mask_of
from hydrostand.labs import routine, setting, stages
from hydrostand.measure import capture
from hydrostand.ui import widgets
from hydrostand.ui.buttons import BACK

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element, Measured
    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen

_MOST_LATE = const(20)  # half a percent of the trace


def lab(bench: "Bench", indexes: list[int], trace: capture.Trace) -> "Screen[None]":
    def take(bench: "Bench", elements: "list[Element]", key: int) -> "Screen[Measured]":
        return _take(bench, elements, key, trace)

    yield from routine.begin(bench, indexes)
    flows = setting.Flows(bench, indexes)
    yield from routine.runs(bench, bench.panel.text("lab_hammer"), flows, setting.flow_keys(bench), take, trace)


def _take(bench: "Bench", elements: "list[Element]", key: int, trace: capture.Trace) -> "Screen[Measured]":
    panel, rig, transducer = bench.panel, bench.rig, bench.rig.transducer
    measured = yield from stages.measure(bench, elements, key, with_taps=False)
    yield from widgets.confirm(panel, "lab_hammer", "hammer_ready", "arm")
    if not transducer or transducer.step() < 0:
        yield from widgets.explain(panel, "sensor_failed")
        raise widgets.Cancelled
    panel.message("armed_title", "armed", ("stop", "", "", ""))
    panel.flush()

    index = transducer.index
    sensor = bench.stand["sensors"][index]
    (low, high), (low_uv, high_uv) = sensor["range_kpa"], sensor["signal_v"]
    rise_mv = max(rig.rules["trigger_kpa"] * (high_uv - low_uv) // ((high - low) * 1000), 1)

    def chores() -> bool:
        bench.attend()
        return bool(panel.buttons.presses) and panel.key(bench.clock.now()) == BACK

    late = capture.capture(transducer.adc, bench.clock.time, trace.samples, rise_mv, chores)
    for timer in rig.timers:
        timer.forget()  # they went unwatched
    if late == capture.TIMED_OUT:
        yield from widgets.explain(panel, "no_surge")
    if late < 0:
        raise widgets.Cancelled
    measured["trace"] = {"sensor": index, "period_us": capture.PERIOD_US, "late": late}
    if late > _MOST_LATE:
        measured["flags"] |= mask_of(("late_samples",))
    return measured
