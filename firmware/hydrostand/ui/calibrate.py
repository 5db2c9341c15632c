"""The technician's menu."""

from hydrostand.core.signals import is_gauge
from hydrostand.overlay import Overlay, load
from hydrostand.ui import widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hydrostand.app import App
    from hydrostand.ui.widgets import Screen


def menu(app: "App", title: str, indexes: list[int]) -> "Screen[None]":
    panel, sensors, chosen = app.panel, app.stand["sensors"], 0
    while True:
        # Each task's text, its module here, the function in it, and whether this stand has a use for it.
        tasks = (
            ("zero", "zero", "set_zero", any("taps" in sensor and sensor["type"] != "adc" for sensor in sensors)),
            ("gains", "gains", "match", sum(is_gauge(sensor) for sensor in sensors) > 1),
            ("flow_meter", "curve", "edit_curve", app.rig.meter),
            ("thermistor", "thermistor", "set_offset", True),
            ("zero_check", "zero", "check_zero", "zero" in app.calibration),
        )
        offered = [task for task in tasks if task[3]]
        chosen = yield from widgets.menu(panel, panel.text(title), [panel.text(task[0]) for task in offered], chosen)
        name, module, function, _ = offered[chosen]
        yield from widgets.pause(panel, name)
        try:
            with Overlay():
                yield from getattr(load("ui." + module), function)(app)
        except widgets.Cancelled:
            pass
