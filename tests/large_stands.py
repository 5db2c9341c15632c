"""The largest stands that `config check` accepts, and a visit to every activity of a stand."""

import io
import tomllib
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from hydrostand.storage import cbor, frames, settings
from hydrostand_host.sim import labs, procedures
from hydrostand_host.stand.load import preset_names
from hydrostand_host.stand.model import LONGEST_NAME, MOST_ELEMENTS, MOST_SENSORS
from hydrostand_host.stand.plan import wiring
from tests.stands import log_of, variant

_BRIEF = {"limit_s": 10}
_BEND = {"kind": "fitting", "shape": "bend", "radius_mm": 40, "angle_deg": 80, "roughness_mm": 0.05}


def _name(number):
    return f"{number} Колено с закруглением и длинным именем ".ljust(LONGEST_NAME, "я")


def _tap(number):
    return f"Пьезометр № {number}".ljust(16, "я")


def _bends(count):
    """No two alike, so that nothing is shared."""
    return [
        _BEND | {"name": _name(n), "taps": [_tap(n), _tap(n + 1)], "bore_mm": 16 + n / 7, "straight_mm": [80 + n, 160]}
        for n in range(count)
    ]


def _gauges(count, types=("abp2",)):
    keys = {
        "abp2": lambda n: {"range_kpa": [0, 6.895 + n / 100]},
        "ms5837": lambda n: {},
        "ads1115": lambda n: {"range_kpa": [0, 10], "input": 0, "signal_v": [0.25, 2.25 + n / 100]},
    }
    return [
        {"type": kind, "taps": [_tap(n)], "mux": 0x70 + n // 8, "channel": n % 8} | keys[kind](n)
        for n, kind in zip(range(count), types * count, strict=False)
    ]


def longest_line():
    elements = _bends(MOST_ELEMENTS - 1)
    elements.append(elements[0] | {"name": _name(99), "taps": [_tap(0), _tap(2)]})
    return variant(name=_name(0), language="ru", measure=_BRIEF, element=elements, sensor=_gauges(MOST_SENSORS))


def one_of_every_kind(bends=1, **changes):
    """A stand with every kind of element, and every type of sensor, meter and readout."""
    presets = {name: tomllib.loads(variant(name).text) for name in preset_names()}
    taken = [presets[name]["element"][0] for name in ("friction", "outlets", "hammer")]
    meters = [{"name": _name(50 + n), "kind": "meter", "shape": "indicator"} for n in range(4)]
    readouts = [
        {"type": "reed", "pulses_per_litre": 10},
        {"type": "hall", "pulses_per_litre": 100},
        *(
            {"type": "ads1115", "address": 0x49, "input": n, "range_l_s": [0, 1], "signal_v": [0.6, 3]}
            for n in range(2)
        ),
    ]
    sensors = _gauges(bends + 1, ("abp2", "ms5837", "ads1115"))
    places = [{"mux": 0x73, "channel": 0}, {"mux": 0x73, "channel": 1}, {}]
    sensors += [presets[n]["sensor"][0] | at for n, at in zip(("friction", "outlets", "hammer"), places, strict=True)]
    return variant(
        name=_name(0),
        language="ru",
        measure=_BRIEF,
        element=_bends(bends) + taken + meters,
        sensor=sensors,
        readout=[readout | {"element": meter["name"]} for readout, meter in zip(readouts, meters, strict=True)],
        **changes,
    )


def most_of_every_kind():
    """Each element has a second name as long as its first."""
    file = one_of_every_kind(MOST_ELEMENTS - 7, name_ru=_name(1), teaching={"groups": True, "pin": "0427"})
    elements = [each.model_copy(update={"name_ru": _name(100 + n)}) for n, each in enumerate(file.stand.element)]
    return replace(file, stand=file.stand.model_copy(update={"element": elements}))


LARGE = {
    "longest line": longest_line,
    "one of every kind": one_of_every_kind,
    "most of every kind": most_of_every_kind,
}


def watched(stand):
    """As by `hydrostand live`, which asks for the readings and for pieces of the log."""
    stand.board.from_host.put(b"*=1$0@@@@")
    stand.clock.after(2, lambda: watched(stand))


def with_whole_calibration(stand):
    """Stores the largest possible calibration, which hardly changes the results, and a run of another stand."""
    count, fingerprints = len(wiring(stand.file)["places"]), wiring(stand.file)["fingerprints"]
    calibration = {
        "zero": [[300_000 + n, 100] for n in range(count)],
        "gain": [[1_000_001 + n, 1000] for n in range(count)],
        "meter": [[450 * litres, 60_000, 10, 1000 * litres, 60_000] for litres in range(1, 17, 2)],
        "thermistor": 100,
    }
    stored, frame = {f"{name}-{fingerprints[name]}": value for name, value in calibration.items()}, io.BytesIO()
    frames.write(frame, frames.SETTINGS, 0, [cbor.encode(stored)])
    stand.flash.put({settings.PATH: frame.getvalue()} | log_of(1))


@contextmanager
def _at_one_level(plant):
    """Puts all circuits at one level, because a zero needs the same level at every tap."""
    levels = [circuit.level for circuit in plant.circuits]
    for circuit in plant.circuits:
        circuit.level = plant.tank.zero_mark if plant.tank else circuit.level
    yield
    for circuit, level in zip(plant.circuits, levels, strict=True):
        circuit.level = level


def zero_unlike_the_stored_one(person):
    procedures.stand_still(person)
    person.press("start")
    while person.is_refused("zero", "zeroed", "same_again"):
        person.press("start")
    if person.sees("same_again"):
        person.press("accept")
    person.wait_for("zeroed", 5)
    person.press("ok")


def _browse(person):
    person.choose("earlier_runs")
    if person.stand.file.stand.teaching.groups:
        person.key_in("whose_runs", 0)
    person.press("ok", "right", "more", "down")
    person.go_home()


def visit_everything(person):
    """A calibration, the earlier runs and a run in each lab. The largest comes last, when most names are loaded."""
    plant = person.plant
    watched(person.stand)
    person.stand.press = partial(person.stand.press, then_s=0.25)  # the long line of readings takes 0.15 s to print
    procedures.calibrate(person, [])
    _browse(person)
    if plant.tank:
        plant.circuit = plant.tank
        person.choose("lab_outlet")
        labs.begin(person)
        person.press("skip")
        person.choose("orifice")
        procedures.measure_outlet(person, 0.8)
        person.go_home()
    if plant.pipeline:
        plant.circuit = plant.pipeline
        labs.hammer_lab(person, [0.35])
    plant.circuit = plant.line
    labs.enter_line_lab(person)
    labs.begin(person)
    with _at_one_level(plant):
        zero_unlike_the_stored_one(person)
    for _ in range(2):
        procedures.measure_line(person, 0.95)
        person.press("left", "more", "down", "back", "done")
    labs.look_at_series(person)
    person.go_home()
    labs.enter_line_lab(person)
    labs.continue_lab(person)
    person.wait_for("flows_done", 5)
    person.press("back")
    with _at_one_level(plant):
        procedures.check_zero(person)
    _browse(person)
