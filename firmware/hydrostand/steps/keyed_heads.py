"""The student reads piezometers and dials by eye, and keys the readings in."""

from hydrostand import const
from hydrostand.core.flags import flags_of
from hydrostand.core.keyed_heads import UNITS
from hydrostand.core.signals import is_gauge, is_keyed, sensor_name, sensors_of
from hydrostand.procedure import readouts, unfixed_means
from hydrostand.ui import keypad, widgets
from hydrostand.ui.buttons import OK

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element, Measured, Sensor
    from hydrostand.procedure.bench import Bench
    from hydrostand.procedure.shapes import Lab, NewZero, Run
    from hydrostand.ui.widgets import Screen


def key_in(bench: "Bench", lab: "Lab", measured: "Measured") -> "Screen[None]":
    if indexes := _keyed_sensors_of(bench, bench.elements_of(lab)):
        # The levels rise and fall together, and that cancels only if they are read together.
        if len(indexes) > 1 and "heads_in_turn" not in bench.stand:
            yield from widgets.tell(bench.panel, "heads", "freeze_heads")
        yield from _key_in_each(bench, lab, measured, indexes, {})


def question(bench: "Bench", lab: "Lab", run: "Run") -> "Screen[bool]":
    """Asks about heads that give a negative loss. Returns True if they were keyed in again."""
    measured, gaining = run["measured"], []
    for index, mask, _, _ in run["summary"]["elements"]:
        if "negative_loss" in flags_of(mask) and "below_resolution" not in flags_of(mask):
            gaining.append(bench.stand["elements"][index])
    if not (indexes := _keyed_sensors_of(bench, gaining)):
        return False
    names = readouts.sensor_names(bench, indexes)
    if (yield from widgets.ask(bench.panel, "heads", "odd_heads", ("", "accept", "", "edit"), names)) != OK:
        return False
    yield from _key_in_each(
        bench, lab, measured, indexes, {index: measured["sensors"][index][0] or 0 for index in indexes}
    )
    return True


def key_in_still_level(bench: "Bench", found: "NewZero") -> "Screen[None]":
    """Asks for the still level, if piezometers and gauge sensors need it to share one scale."""
    piezometers = [sensor for sensor in bench.stand["sensors"] if is_keyed(sensor) and is_gauge(sensor)]
    if piezometers and any(map(is_gauge, bench.instruments.stand["sensors"])) and "zero_level_mm" not in bench.stand:
        level = yield from _edit(bench, piezometers[0], bench.calibration.get("still", 0), "still_level", "")
        if level is None:
            raise widgets.Cancelled
        found["still"] = level


def _keyed_sensors_of(bench: "Bench", elements: "list[Element]") -> list[int]:
    sensors = bench.stand["sensors"]
    return [index for index in sensors_of(sensors, elements) if is_keyed(sensors[index])]


def _key_in_each(
    bench: "Bench", lab: "Lab", measured: "Measured", indexes: list[int], readings: dict[int, int]
) -> "Screen[None]":
    sensors, place, neighbour = bench.stand["sensors"], 0, None
    while place < len(indexes):
        index = indexes[place]
        sensor = sensors[index]
        offered = neighbour if is_gauge(sensor) and neighbour else lab["last_keyed"].get(sensor_name(sensor), 0)
        corner = "%d/%d" % (place + 1, len(indexes))
        reading = yield from _edit(bench, sensor, readings.get(index, offered), "key_head", corner)
        if reading is not None:
            readings[index] = lab["last_keyed"][sensor_name(sensor)] = reading
            place, neighbour = place + 1, reading if is_gauge(sensor) else neighbour
        elif place:
            place -= 1
        elif (yield from widgets.wants_to_discard(bench.panel)):
            raise widgets.Cancelled
    bench.pause("measuring", "computing")
    unfixed_means.add(bench, lab, measured, {index: (readings[index], 0, 0) for index in indexes})


def _edit(bench: "Bench", sensor: "Sensor", offered: int, prompt: str, corner: str) -> "Screen[int | None]":
    """Returns None if the student goes back."""
    step, places = UNITS[sensor["unit"]]
    digits = list("%04d" % (offered // step))
    field = keypad.Field(digits, places, int(digits[0] == "0"), is_signed=True)  # The first digit is seldom needed.
    is_kept = yield from field.edit(bench.panel, (sensor_name(sensor), corner), prompt, "u_" + sensor["unit"].lower())
    return field.value() * step if is_kept else None
