"""Water hammer: measure the flow, arm, and record the surge."""

from hydrostand import const
from hydrostand.core.flags import mask_of
from hydrostand.measure import capture
from hydrostand.overlay import Overlay, load
from hydrostand.ui import widgets
from hydrostand.ui.buttons import BACK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.app import App
    from hydrostand.ui.lab import Elements
    from hydrostand.ui.widgets import Screen

_MOST_LATE = const(20)  # half a percent of the trace


def take(app: "App", elements: "Elements", key: int) -> "Screen[dict[str, Any]]":
    panel, transducer = app.panel, app.rig.transducer
    with Overlay():
        measured: dict[str, Any] = yield from load("ui.take.steady").take(app, elements, key, with_taps=False)
    yield from widgets.confirm(panel, "lab_hammer", "hammer_ready", "arm")
    if transducer.step() < 0:
        yield from widgets.explain(panel, "sensor_failed")
        raise widgets.Cancelled
    panel.message("armed_title", "armed", ("stop", "", "", ""))
    yield from widgets.drawn(panel)

    sensor = app.stand["sensors"][transducer.index]
    (low, high), (low_uv, high_uv) = sensor["range_kpa"], sensor["signal_v"]
    rise_mv = max(app.rig.rules["trigger_kpa"] * (high_uv - low_uv) // ((high - low) * 1000), 1)
    stop, watchdog, console = panel.buttons.switches[BACK].pin, app.watchdog, app.console

    def chores() -> bool:
        watchdog.feed()
        console.poll(True)
        return not stop.value()

    late = capture.capture(transducer.adc, app.clock.time, app.trace, rise_mv, chores)
    # The meters went unwatched, and the press that cancelled has been acted on.
    for timer in app.rig.timers:
        timer.forget()
    yield
    if late == capture.TIMED_OUT:
        yield from widgets.explain(panel, "no_surge")
    if late < 0:
        raise widgets.Cancelled
    measured["trace"] = {"sensor": transducer.index, "period_us": capture.PERIOD_US, "late": late}
    measured["outline"] = capture.outline(app.trace)  # for the summary
    if late > _MOST_LATE:
        measured["flags"] |= mask_of(("late_samples",))
    return measured
