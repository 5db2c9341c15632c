"""Water hammer: measure the flow, arm, and record the surge."""

from hydrostand import const
from hydrostand.core.flags import mask_of
from hydrostand.measure import capture
from hydrostand.ui import lab, widgets
from hydrostand.ui.buttons import BACK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.app import App
    from hydrostand.ui.lab import Elements
    from hydrostand.ui.widgets import Screen

_MOST_LATE = const(20)  # half a percent of the trace


def surge(app: "App", title: str, indexes: list[int]) -> "Screen[None]":
    yield from lab.begin(app, with_zero=False)  # the rise is a difference, so no zero enters it
    yield from lab.runs(app, app.panel.text(title), indexes, _take, lab.flow_keys(app))


def _take(app: "App", elements: "Elements", key: int) -> "Screen[dict[str, Any]]":
    from hydrostand.ui import steady

    panel, transducer = app.panel, app.rig.transducer
    measured = yield from steady.take(app, elements, key, with_taps=False)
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
    if late > _MOST_LATE:
        measured["flags"] |= mask_of(("late_samples",))
    return measured
