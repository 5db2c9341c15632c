"""Calibrating the thermistor against a thermometer."""

from hydrostand import const
from hydrostand.calibration.saving import save
from hydrostand.ui import keypad, widgets

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen

_LARGEST_OFFSET_MC = const(5000)


def set_offset(bench: "Bench") -> "Screen[None]":
    thermistor = bench.instruments.thermistor
    assert thermistor
    panel, reading = bench.panel, thermistor.millicelsius()
    if reading is None:
        yield from widgets.tell(panel, "refused", "no_thermistor")
        return
    offered = min(max((reading + bench.calibration.get("thermistor", 0) + 50) // 100, 0), 999)
    tenths = yield from keypad.key_in(panel, panel.text("thermistor"), "true_temperature", "u_c", offered, 3, 1, False)
    reading = thermistor.millicelsius()
    if reading is None:
        yield from widgets.tell(panel, "refused", "no_thermistor")
        return
    offset = tenths * 100 - reading
    if abs(offset) > max(_LARGEST_OFFSET_MC, bench.stand["thermistor"]["accuracy_c"] // 500):
        yield from widgets.tell(panel, "refused", "odd_offset")
        return
    yield from save(bench, {"thermistor": offset})
    yield from widgets.tell(panel, "thermistor", "offset_kept", panel.text.number((offset + 50) // 100, 1))
