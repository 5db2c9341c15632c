"""The technician's menu."""

from hydrostand import const
from hydrostand.core.signals import is_fixed, is_gauge
from hydrostand.ui import keypad, widgets

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Sensor
    from hydrostand.procedure.bench import Bench
    from hydrostand.procedure.shapes import Visit
    from hydrostand.ui.widgets import Screen

_TASKS_WITHOUT_PIN = const(("zero", "zero_check", "tubes"))


def choose(bench: "Bench", visit: "Visit") -> "Screen[str]":
    """Returns the key of the task's name."""
    panel, instruments = bench.panel, bench.instruments
    sampled = instruments.stand["sensors"]

    def has_taps(sensors: "list[Sensor]") -> bool:
        # The hammer's transducer does not count.
        return sum("taps" in sensor for sensor in sensors) > bool(instruments.transducer)

    # Each task, and whether this stand has a use for it.
    tasks = (
        ("zero", has_taps(sampled)),
        ("gains", sum(is_gauge(sensor) for sensor in sampled) > 1),
        ("flow_meter", instruments.meter),
        ("thermistor", instruments.thermistor),
        ("zero_check", bench.checks_zero and "zero" in bench.calibration),
        ("tubes", has_taps(list(filter(is_fixed, sampled)))),
        ("record", has_taps(bench.stand["sensors"])),
    )
    names = [name for name, has_use in tasks if has_use]
    if not names:
        yield from widgets.tell(panel, "calibration", "nothing_to_calibrate")
        raise widgets.Cancelled
    items = [panel.text(name) for name in names]
    while True:
        visit["chosen"] = yield from widgets.menu(panel, panel.text("calibration"), items, visit["chosen"])
        if names[visit["chosen"]] not in _TASKS_WITHOUT_PIN:
            yield from widgets.unless_cancelled(_unlock(bench, visit))
            if not visit["is_unlocked"]:
                continue
        return names[visit["chosen"]]


def _unlock(bench: "Bench", visit: "Visit") -> "Screen[None]":
    if not visit["is_unlocked"]:
        pin = yield from keypad.key_in(bench.panel, bench.panel.text("locked"), "pin", "", 0, 4, 0, False)
        visit["is_unlocked"] = pin == bench.teaching["pin"]
    if not visit["is_unlocked"]:
        yield from widgets.tell(bench.panel, "locked", "wrong_pin")
