"""The screens of a run at a steady flow, which the meter or the measuring tank gives."""

from hydrostand.measure.averaging import Averaging
from hydrostand.ui import live, progress, widgets
from hydrostand.ui.buttons import OK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.app import App
    from hydrostand.ui.lab import Elements
    from hydrostand.ui.widgets import Screen


def take(app: "App", elements: "Elements", key: int, with_taps: bool = True) -> "Screen[dict[str, Any]]":
    panel, rig = app.panel, app.rig
    if not (rig.meter and key == OK):
        from hydrostand.ui import tank

        averaging = Averaging(rig, with_taps)
        yield from tank.time_fill(app, averaging)
        millilitres = yield from tank.volume(app)
        yield from widgets.pause(panel, "measuring", "computing")
        return dict((yield from averaging.measured(elements)), tank=millilitres)

    from hydrostand.measure.run import Run

    run = Run(rig, rig.meter, elements, app.calibration.get("meter"), with_taps)

    def draw() -> None:
        text = panel.text
        if run.waiting:
            rows: tuple[Any, ...] = (
                live.flow_row(app),
                text("flow_changed") if run.restarted else "",
                text("waiting"),
            )
        else:
            rows = (live.flow_row(app), text("hands_off"), run.percent)
        seconds = "" if run.waiting else "%d %s" % (run.averaging.elapsed_ms() // 1000, text("u_s"))
        panel.show(text("measuring"), rows, ("stop", "", "", ""), seconds)

    measured = yield from progress.working(panel, run.measure(), draw)
    if measured is None:
        yield from widgets.explain(panel, "no_flow")
        raise widgets.Cancelled
    return measured
