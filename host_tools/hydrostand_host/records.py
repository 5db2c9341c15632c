"""Reads the board's log files, calculates each run again with the core, and compares it with what the board stored."""

import io
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING, cast

from hydrostand.core import doubts, flow, formulas
from hydrostand.core.fixed import ONE
from hydrostand.core.flags import FLAGS, Unavailable, add_flag, flags_of
from hydrostand.core.result import kind_module
from hydrostand.core.sensors import SensorReadings
from hydrostand.core.signals import is_fixed, sensor_name, sensors_of, signals_of, terms_of
from hydrostand.core.value import MILLION
from hydrostand.storage import frames, packing
from hydrostand_host import record_shapes
from hydrostand_host.amendments.stands import corrected, has_other_loss
from hydrostand_host.doubts import flag_neighbours_of_negative_losses, mark_doubtful
from hydrostand_host.errors import BadInput
from hydrostand_host.results import Json, quantity, run_results

if TYPE_CHECKING:
    from hydrostand.core.shapes import Doubt, Measured, Sensor, Stand

EPOCH = datetime(2000, 1, 1)  # of the board's clock

_ALL_PARTS = 4
_RECORDS = {
    frames.RUN: "run {}",
    frames.ZERO_CHECK: "the zero check before run {}",
    frames.DATED: "the date of the runs from {} on",
    frames.DOUBTED: "the doubts about the runs from {} on",
}
# The log keeps a value to one part in a million or a 500th of its U, whichever is coarser.
_STORED_VALUE, _STORED_U = 2.0**-20, 2.0**-9
_UNREADABLE = (
    frames.Damaged,
    Unavailable,
    ArithmeticError,
    AttributeError,
    LookupError,
    TypeError,
    ValueError,
)

_stand_of = lru_cache(maxsize=8)(record_shapes.read_stand)


@dataclass
class Contents:
    """In the shape of results.json. `damage` has a sentence for each stretch of a file that could not be read."""

    runs: list[Json] = field(default_factory=list)
    zero_checks: list[Json] = field(default_factory=list)
    damage: list[str] = field(default_factory=list)


@dataclass
class _Stored:
    """A run, with what is needed to mark it later."""

    run: Json
    stand: Json
    zero: object
    indexes: list[int]
    doubts: "list[Doubt]"
    corrected: list[int] = field(default_factory=list)  # the indexes of the elements whose losses have changed


def read_log(board: str, files: Iterable[tuple[str, bytes]], corrections: Mapping[int, Json] | None = None) -> Contents:
    """The files of one log, in order, each with the name to call it by. `corrections` are stands, by a run's number."""
    contents = Contents()
    unchecked: list[_Stored] = []
    for name, data in files:
        file, read_to = io.BytesIO(data), 0
        in_file: list[_Stored] = []
        struck: dict[int, bool] = {}
        beginnings: dict[int, int] = {}
        for (start, end, kind, number), following in pairwise([*frames.scan(file), (len(data), 0, 0, 0)]):
            if start > read_to:
                contents.damage.append(f"{name}: bytes {read_to} to {start} are damaged.")
            read_to = end
            what = _RECORDS.get(kind, "a mark on run {}").format(number)
            try:
                if following[0] < end:  # This needs no checksum, so no byte is summed twice.
                    raise frames.Damaged("cut short")
                parts = frames.read(file, start, kind, _ALL_PARTS)
                if kind == frames.RUN:
                    in_file.append(_run(board, number, parts, (corrections or {}).get(number)))
                    unchecked.append(in_file[-1])
                elif kind == frames.ZERO_CHECK:
                    contents.zero_checks.append(_zero_check(board, number, parts, unchecked))
                    unchecked = []
                elif kind in (frames.STRUCK, frames.RESTORED):
                    struck[number] = kind == frames.STRUCK
                elif kind == frames.DATED:
                    beginnings[number] = int.from_bytes(parts[0][:4], "little")
                elif kind == frames.DOUBTED:
                    _add_later_doubts(number, record_shapes.read(record_shapes.LaterDoubts, parts[0]), in_file)
                else:
                    raise frames.TooNew
            except frames.TooNew:
                contents.damage.append(f"{name}: record {number} is in a newer format. Upgrade Hydrostand to read it.")
            except _UNREADABLE:
                contents.damage.append(f"{name}: {what} is damaged.")
        if read_to < len(data):
            contents.damage.append(f"{name}: the last {len(data) - read_to} bytes are damaged.")
        for stored in in_file:
            _mark(stored.run, struck, beginnings)
            _spread_doubts(stored)
            contents.runs.append(stored.run)
    for run in contents.runs:
        mark_doubtful(run)
    return contents


def _checked(found: "list[Doubt]", stand: Json) -> "list[Doubt]":
    if any(flag >= len(FLAGS) for flag, _, _ in found):
        raise frames.TooNew
    if any(index >= len(stand["sensors"]) for _, sensors, _ in found for index in sensors):
        raise ValueError("no such sensor")
    return doubts.merged(found, ())


def _add_later_doubts(first: int, mark: Json, runs: list[_Stored]) -> None:
    for stored in runs:
        if first <= stored.run["run"] <= mark["last"]:
            stored.doubts = doubts.merged(stored.doubts, _checked(mark["doubts"], stored.stand))


def _spread_doubts(stored: _Stored) -> None:
    stand, run = cast("Stand", stored.stand), stored.run
    for doubt in stored.doubts:
        flag, sensors, _ = doubt
        if FLAGS[flag] == "shared_tap" and any(_reads_all(stand, index, sensors) for index in stored.corrected):
            continue  # The negative loss may have come from the wrong size, so it has been looked for again.
        pairs = zip(stored.indexes, run["elements"], strict=True)
        concerned = [element for index, element in pairs if doubts.mask_for(stand, index, [doubt])]
        for element in concerned:
            add_flag(element["flags"], FLAGS[flag])
        if concerned and sensors:
            names = [sensor_name(stand["sensors"][index]) for index in sensors]
            run.setdefault("suspects", []).append({"flag": FLAGS[flag], "sensors": names})


def _reads_all(stand: "Stand", index: int, sensors: list[int]) -> bool:
    return set(sensors) <= set(sensors_of(stand["sensors"], [stand["elements"][index]]))


def _mark(run: Json, struck: dict[int, bool], beginnings: dict[int, int]) -> None:
    if struck.get(run["run"]):
        run["struck"] = True
    if run.get("power_on") in beginnings:
        run["time"] = (EPOCH + timedelta(seconds=beginnings[run["power_on"]] + run["since_power_on"])).isoformat()


def _time(date: list[int] | None) -> str | None:
    return datetime(*date).isoformat() if date else None  # type: ignore[arg-type]


def _pair(stored: list[int] | None, per_unit: int) -> Json | None:
    return {"value": stored[0] / per_unit, "U": 2 * stored[1] / per_unit} if stored else None


def _run(board: str, number: int, parts: list[bytes], correction: Json | None = None) -> _Stored:
    stand, summary = _stand_of(parts[0]), record_shapes.read(record_shapes.Summary, parts[1])
    measured = record_shapes.read(record_shapes.Measured, parts[2])
    if measured.get("formulas", formulas.FIRST) > formulas.NEWEST:
        raise frames.TooNew
    trace = record_shapes.read_trace(parts[3]) if "trace" in measured else None
    indexes, recorded = [entry[0] for entry in summary["elements"]], stand["elements"]
    if correction:
        try:
            stand, measured = corrected(stand, measured, indexes, correction)
        except BadInput as problem:
            raise BadInput(f"The corrected stand file does not fit run {number}: {problem}") from None
    changed = [index for index in indexes if has_other_loss(recorded[index], stand["elements"][index])]
    readings = SensorReadings(cast("Stand", stand), cast("Measured", measured), trace)
    run = {"run": number, "board": board, "stand": stand["name"], "time": _time(summary["time"])}
    if summary.get("group"):
        run["group"] = summary["group"]
    if "on" in summary:
        run["power_on"], run["since_power_on"] = summary["on"]
    run["formulas"] = readings.formulas
    run["duration"] = quantity(readings.duration)
    run |= run_results(number, [stand["elements"][index] for index in indexes], readings)
    if "course" in stand:
        run["course"] = stand["course"]
    run["calibration"] = _calibration(stand, measured["calibration"])
    if "slowed_by" in measured:
        run["slowed_by"] = measured["slowed_by"]
    if trace:
        run["trace"]["late"] = measured["trace"]["late"]
    if not correction and (mismatch := _mismatches(run, summary)):
        run["mismatch"] = mismatch
    if readings.formulas < formulas.THIRD or changed:  # The board did not look at these losses.
        flag_neighbours_of_negative_losses(run["elements"], "shared_tap")
    found = _checked(summary.get("doubts", []), stand)
    return _Stored(run, stand, measured["calibration"].get("zero"), indexes, found, changed)


def _sampled(stand: Json) -> "list[Sensor]":
    """The sensors that have a zero and a gain: the fixed ones, and the movable one at its first place."""
    return [*filter(is_fixed, stand["sensors"]), *[sensor for sensor in stand["sensors"] if "movable" in sensor][:1]]


def _calibration(stand: Json, calibration: Json) -> Json:
    sampled = _sampled(stand)
    nothing = [None] * len(sampled)
    sensors = zip(sampled, calibration.get("zero") or nothing, calibration.get("gain") or nothing, strict=True)
    points = [(point, flow.k_factor(stand["accuracy"], point)) for point in calibration.get("meter") or []]
    return {
        "sensors": [
            {"name": sensor_name(sensor), "zero": _pair(zero, 100), "gain": _pair(gain, MILLION)}
            | ({"movable": "gauge" if len(sensor["taps"]) == 1 else "differential"} if "movable" in sensor else {})
            for sensor, zero, gain in sensors
            if "taps" in sensor
        ],
        "meter": [
            {"Q": quantity(flow.frequency(point) // factor), "pulses_per_litre": quantity(factor // 1000)}
            for point, factor in points
        ],
        "thermistor_offset": calibration["thermistor"] / 1000 if "thermistor" in calibration else None,
    }


def _mismatches(run: Json, summary: Json) -> list[str]:
    found = _differences("", run, packing.RUN_KEYS, (summary["run"], b""), summary["flags"])
    for element, (_, mask, _, packed) in zip(run["elements"], summary["elements"], strict=True):
        keys = kind_module(element["kind"]).KEYS
        found += _differences(f"{element['name']}: ", element, keys, (packed, summary["elements"][0][3]), mask)
    return found


def _differences(prefix: str, worked: Json, keys: tuple[str, ...], packed: tuple[bytes, bytes], mask: int) -> list[str]:
    found = []
    stored = {key: (raw / ONE, expanded / ONE) for key, (raw, expanded) in packing.unpack(keys, *packed).items()}
    for key in keys:
        ours = (worked[key]["value"], worked[key]["U"]) if worked.get(key) else None
        theirs = stored.get(key)
        if ours and theirs:
            allowed = abs(ours[0]) * _STORED_VALUE + ours[1] * _STORED_U + 1e-18
            if abs(ours[0] - theirs[0]) <= allowed and abs(ours[1] - theirs[1]) <= allowed:
                continue
        if ours or theirs:
            said, worked_out = (f"{pair[0]:.6g} ± {pair[1]:.3g}" if pair else "none" for pair in (theirs, ours))
            found.append(f"{prefix}{key}: board {said}, host {worked_out}")
    if flags_of(mask) != worked["flags"]:
        found.append(f"{prefix}flags: board {flags_of(mask)}, host {worked['flags']}")
    return found


def _zero_check(board: str, number: int, parts: list[bytes], earlier: list[_Stored]) -> Json:
    """Also flags the elements, in the runs that it closes, that read a sensor which has drifted."""
    stand, check = _stand_of(parts[0]), record_shapes.read(record_shapes.ZeroCheck, parts[1])
    for stored in earlier:
        if stored.zero == check["zero"]:
            described = {element["name"]: element for element in stored.stand["elements"]}
            for element in stored.run["elements"]:
                signals = signals_of(described[element["name"]])
                if any(index in check["drifted"] for taps in signals for index, _ in terms_of(stand["sensors"], taps)):
                    add_flag(element["flags"], "zero_drift")
    names = [sensor_name(sensor) for sensor in _sampled(stand)]
    return {
        "board": board,
        "time": _time(check["time"]),
        "after_run": number - 1,
        "zero": {name: _pair(zero, 100) for name, zero in zip(names, check["zero"], strict=True) if zero},
        "drift": {name: _pair(move, 100) for name, move in zip(names, check["drift"], strict=True) if move},
        "drifted": [names[index] for index in check["drifted"]],
    }
