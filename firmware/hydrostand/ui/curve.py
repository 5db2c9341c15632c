"""Calibrating the flow meter against the measuring tank."""

from hydrostand.core.flow import k_factor
from hydrostand.measure import curve
from hydrostand.overlay import Overlay
from hydrostand.ui import live, progress, widgets
from hydrostand.ui.buttons import BACK, UP
from hydrostand.ui.keep import keep
from hydrostand.ui.quantities import Shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hydrostand.app import App
    from hydrostand.ui.widgets import Screen


def edit_curve(app: "App") -> "Screen[None]":
    panel, text = app.panel, app.panel.text
    while True:
        points = app.calibration.get("meter") or []

        def draw(count: int = len(points)) -> None:
            rows = (live.flow_row(app), text("curve_points") % count, text("curve_hint"))
            panel.show(text("flow_meter"), rows, ("back", "clear" if count else "", "", "tank"))

        key = yield from progress.refreshed(panel, draw)
        if key == BACK:
            return
        try:
            if key == UP:
                yield from widgets.confirm(panel, "flow_meter", "curve_clear", "yes")
                yield from keep(app, "meter", [])
            else:
                yield from _add_point(app, points)
        except widgets.Cancelled:
            pass


def _timed_point(app: "App") -> "Screen[list[int]]":
    from hydrostand.measure.averaging import Averaging
    from hydrostand.ui import tank

    averaging = Averaging(app.rig, with_taps=False)
    yield from tank.time_fill(app, averaging)
    timing = averaging.stretches[0].timing()
    if not timing or averaging.flags:
        yield from widgets.tell(app.panel, "refused", "flow_moved" if timing else "no_pulses")
        raise widgets.Cancelled
    return list(timing) + [(yield from tank.volume(app)), averaging.elapsed_ms()]


def _add_point(app: "App", points: list[list[int]]) -> "Screen[None]":
    panel = app.panel
    with app.busy:
        yield from widgets.pause(panel, "tank_title")
        with Overlay():
            point = yield from _timed_point(app)
        if not (point[3] and curve.is_plausible(app.stand, point)):
            yield from widgets.tell(panel, "refused", "odd_factor")
            return
        factor = k_factor(app.stand["accuracy"], point) // 1000
        rows = [Shown(panel.text, "K", (factor.raw, factor.expanded())).row(), "", panel.text("curve_keep")]
        panel.show(panel.text("flow_meter"), rows, ("back", "", "", "yes"))
        if (yield from widgets.pressed(panel)) != BACK:
            yield from keep(app, "meter", curve.with_point(points, point))
