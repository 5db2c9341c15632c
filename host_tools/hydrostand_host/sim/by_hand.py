"""What a student does at a stand with few sensors: moving the one sensor, and keying heads in."""

from statistics import fmean

from hydrostand_host.sim.operator import Operator, StandRefuses
from hydrostand_host.sim.piezometers import pressure_now, reading_at
from hydrostand_host.sim.screen import as_read
from hydrostand_host.stand.model import Sensor
from hydrostand_host.stand.placing import placed_sensors

MOVE_S = 5
PRESSES_A_SECOND = 3
PROMPTS = ("connect_tap", "connect_pair", "freeze_heads", "key_head")

_CONNECTED_FOR_S = 0.3  # The hand then goes from the coupling to the button.
_ANSWER_S = 1
_COLUMN_LAG_S, _LOOKS = 1, 10  # A column of water shows about the mean of the last second.
_LONGEST_VISIT_S = 300
_DIGITS = "0123456789"


def has_unfixed(person: Operator) -> bool:
    return any(sensor.movable or sensor.is_keyed for sensor in person.stand.file.stand.sensor)


def is_asked_to_connect(person: Operator) -> bool:
    return person.sees("connect_tap") or person.sees("connect_pair")


def _named(person: Operator, shown: str) -> Sensor:
    sensors = {as_read("-".join(sensor.taps)): sensor for sensor in placed_sensors(person.stand.file.stand)}
    return sensors.get(shown) or next(each for name, each in sensors.items() if name.startswith(shown.rstrip("…")))


def connect_as_asked(person: Operator) -> None:
    hose, taps = person.plant.hose, _named(person, person.note("connect").rows[-1]).taps
    if taps != hose.taps:
        hose.connect([])
        person.stand.run(MOVE_S - _CONNECTED_FOR_S)
        hose.connect(taps)
        person.stand.run(_CONNECTED_FOR_S - 0.04)
    person.press("next")


def wait_for_visit(person: Operator) -> None:
    deadline = person.stand.seconds + _LONGEST_VISIT_S
    person.note("visit")
    while person.stand.screen.keys[-1] == "" and not person.sees("computing") and person.stand.seconds < deadline:
        person.stand.run(0.1)
    person.stand.run(0.05)


def move_sensor(person: Operator) -> None:
    """Moves the sensor to each tap, from the first prompt to the end of the round.

    If the stand asks whether the sensor was really moved, this student says yes.
    """
    while True:
        if is_asked_to_connect(person):
            connect_as_asked(person)
            wait_for_visit(person)
        elif person.is_offered("retry"):
            raise StandRefuses(person.note("refused"))
        elif person.sees("not_moved") or person.sees("not_as_first") or person.is_offered("stop"):
            person.note("really_moved")
            person.stand.run(_ANSWER_S)
            person.stand.press("ok")
        else:
            return


def read_piezometers(person: Operator, sensors: list[Sensor]) -> list[float]:
    """All at one moment, as from a photograph. The eye adds its own error to a level."""
    plant, stand, looks = person.plant, person.stand.file.stand, []
    for _ in range(_LOOKS):
        person.stand.run(_COLUMN_LAG_S / _LOOKS)
        looks.append([reading_at(pressure_now(plant, each), plant, stand, each, person.stand.seed) for each in sensors])
    limit = max(stand.accuracy.head_mm - 0.5, 0)  # Rounding to a millimetre makes up the rest.
    return [
        fmean(levels) + sum(person.slip(limit) for _ in sensor.taps if sensor.unit in (None, "mm"))
        for sensor, levels in zip(sensors, zip(*looks, strict=True), strict=True)
    ]


def key_in_heads(person: Operator) -> None:
    """From the request to photograph the tubes, or else from the first head, to the last head."""
    keyed = [sensor for sensor in placed_sensors(person.stand.file.stand) if sensor.is_keyed]
    photograph = read_piezometers(person, keyed) if person.sees("freeze_heads") and person.takes_photographs else None
    if person.sees("freeze_heads"):
        person.note("freeze_heads")
        person.press("ok")
    began = person.stand.seconds
    while person.sees("key_head"):
        sensor = _named(person, person.note("key_head").title.rpartition(" ")[0].strip())
        key_in_reading(person, photograph[keyed.index(sensor)] if photograph else read_piezometers(person, [sensor])[0])
    person.keying_s = person.stand.seconds - began


def key_in_still_level(person: Operator) -> None:
    person.note("still_level")
    key_in_reading(person, *read_piezometers(person, [_named(person, person.stand.screen.title)]))


def key_in_reading(person: Operator, number: float) -> None:
    def press(button: str) -> None:
        person.stand.press(button, then_s=1 / PRESSES_A_SECOND - 0.06)

    whole, _, decimals = person.stand.screen.large.replace(",", ".").partition(".")
    shown, wanted = whole + decimals, f"{round(number * 10 ** len(decimals)):04d}"
    first = int(person.is_offered("left"))
    if first and wanted[0] != shown[0]:
        press("back")
        first = 0
    for place in range(first, len(shown)):
        wheel = _DIGITS + "-" * (place == 0)
        steps = (wheel.index(wanted[place]) - wheel.index(shown[place])) % len(wheel)
        for _ in range(min(steps, len(wheel) - steps)):
            press("up" if 2 * steps <= len(wheel) else "down")
        press("ok")
