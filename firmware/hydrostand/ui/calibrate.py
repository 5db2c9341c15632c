"""The technician's menu: zero, gains, the flow meter's curve and the thermistor's offset."""

from hydrostand import const
from hydrostand.core.flow import k_factor
from hydrostand.core.signals import is_gauge
from hydrostand.measure import curve, still
from hydrostand.measure.averaging import Averaging
from hydrostand.ui import live, tank, widgets, zero
from hydrostand.ui.buttons import BACK, UP
from hydrostand.ui.quantities import Shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from hydrostand.app import App
    from hydrostand.ui.widgets import Screen

_LARGEST_OFFSET_MC = const(5000)


def menu(app: "App", title: str, indexes: list[int]) -> "Screen[None]":
    panel, sensors, chosen = app.panel, app.stand["sensors"], 0
    tasks: list[tuple[str, Callable[[App], Screen[None]], object]] = [
        ("zero", zero.set_zero, any("taps" in sensor and sensor["type"] != "adc" for sensor in sensors)),
        ("gains", _match_gains, sum(is_gauge(sensor) for sensor in sensors) > 1),
        ("flow_meter", _flow_meter, app.rig.meter),
        ("thermistor", _thermistor, True),
    ]
    while True:
        offered = [task for task in tasks if task[2]]
        if "zero" in app.settings.values:
            offered.append(("zero_check", zero.check_zero, True))
        chosen = yield from widgets.menu(panel, panel.text(title), [panel.text(task[0]) for task in offered], chosen)
        try:
            yield from offered[chosen][1](app)
        except still.Refused as refusal:
            yield from zero.refuse(app, refusal)
        except widgets.Cancelled:
            pass


def _match_gains(app: "App") -> "Screen[None]":
    yield from widgets.confirm(app.panel, "gains", "gains_first", "start")
    with app.busy:
        first = yield from zero.still_levels(app, "gains")
        still.check_even(app.stand, first, None)
        yield from widgets.confirm(app.panel, "gains", "gains_second", "start")
        second = yield from zero.still_levels(app, "gains")
        yield from zero.keep(app, "gain", still.matched_gains(app.stand["sensors"], first, second))
    yield from widgets.tell(app.panel, "gains", "gains_matched")


def _flow_meter(app: "App") -> "Screen[None]":
    panel, text = app.panel, app.panel.text
    while True:
        points = app.settings.values.get("meter") or []

        def draw(count: int = len(points)) -> None:
            rows = (live.flow_row(app), text("curve_points") % count, text("curve_hint"))
            panel.show(text("flow_meter"), rows, ("back", "clear" if count else "", "", "tank"))

        key = yield from widgets.refreshed(panel, draw)
        if key == BACK:
            return
        try:
            if key == UP:
                yield from widgets.confirm(panel, "flow_meter", "curve_clear", "yes")
                yield from zero.keep(app, "meter", [])
            else:
                yield from _add_point(app, points)
        except still.Refused as refusal:
            yield from zero.refuse(app, refusal)
        except widgets.Cancelled:
            pass


def _add_point(app: "App", points: list[list[int]]) -> "Screen[None]":
    panel, averaging = app.panel, Averaging(app.rig, with_taps=False)
    with app.busy:
        yield from tank.time_fill(app, averaging)
        timing = averaging.stretches[0].timing()
        if not timing:
            raise still.Refused("no_pulses")
        if averaging.flags:
            raise still.Refused("flow_moved")
        point = list(timing) + [(yield from tank.volume(app)), averaging.elapsed_ms()]
        if not (point[3] and curve.is_plausible(app.stand, point)):
            raise still.Refused("odd_factor")
        factor = k_factor(app.stand["accuracy"], point) // 1000
        rows = [Shown(panel.text, "K", (factor.raw, factor.expanded())).row(), "", panel.text("curve_keep")]
        panel.show(panel.text("flow_meter"), rows, ("back", "", "", "yes"))
        if (yield from widgets.pressed(panel)) != BACK:
            yield from zero.keep(app, "meter", curve.with_point(points, point))


def _thermistor(app: "App") -> "Screen[None]":
    panel, reading = app.panel, app.rig.thermistor.millicelsius
    if reading is None:
        raise still.Refused("no_thermistor")
    offered = min(max((reading + app.settings.values.get("thermistor", 0) + 50) // 100, 0), 999)
    tenths = yield from widgets.key_in(panel, panel.text("thermistor"), "true_temperature", "u_c", offered, 3, 1)
    reading = app.rig.thermistor.millicelsius
    if reading is None:
        raise still.Refused("no_thermistor")
    offset = tenths * 100 - reading
    if abs(offset) > max(_LARGEST_OFFSET_MC, app.stand["thermistor"]["accuracy_c"] // 500):
        raise still.Refused("odd_offset")
    yield from zero.keep(app, "thermistor", offset)
    yield from widgets.tell(panel, "thermistor", "offset_kept", panel.text.number((offset + 50) // 100, 1))
