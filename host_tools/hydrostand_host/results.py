"""results.json: the core's results as SI numbers."""

import json
from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from hydrostand.core import MILLION
from hydrostand.core.fixed import ONE
from hydrostand.core.flags import FLAGS, Unavailable
from hydrostand.core.kinds import series_key
from hydrostand.core.readings import Readings
from hydrostand.core.result import WHOLE_SHARE, Result, kind_module, reduce
from hydrostand.core.surge import Trace
from hydrostand.core.value import Value
from hydrostand_host.doubts import mark_doubtful
from hydrostand_host.files import write_atomically

if TYPE_CHECKING:
    from hydrostand.core.shapes import Element

FORMAT = 1
FILE_NAME = "results.json"
RECORDED_METRE = 1e9  # a recorded stand keeps lengths in millionths of a mm

Json = dict[str, Any]

# From a recorded key, to its name in results.json and how many of it make one SI unit.
_SIZES = {
    **{f"{name}_mm": (name, RECORDED_METRE) for name in ("length", "roughness", "radius", "axis", "drop", "wall")},
    "angle_deg": ("angle_deg", 1e6),
    "tank_area_cm2": ("tank_area", 1e10),
    "wall_modulus_gpa": ("wall_modulus", 1e-3),
    "sound_speed_m_s": ("sound_speed", 1e6),
    "mu": ("mu", 1e6),
    "alpha": ("alpha", 1e6),
}


def exact(number: float) -> Value:
    return Value(round(number * ONE))


def quantity(value: Value | None) -> Json | None:
    return None if value is None else {"value": value.raw / ONE, "U": value.expanded() / ONE}


def budget(value: Value) -> dict[str, float]:
    """The share of each kind of input in the variance."""
    variances: dict[str, int] = defaultdict(int)
    for name, part in value.parts.items():
        variances[name.partition(":")[0]] += part * part
    total = sum(variances.values())
    return {name: variance / total for name, variance in sorted(variances.items()) if variance}


def _sizes(element: Json) -> dict[str, float]:
    """The element's other numbers from the stand file, in SI units and degrees."""
    sizes = {name: element[key] / per_unit for key, (name, per_unit) in _SIZES.items() if key in element}
    for name, length in zip(("straight_before", "straight_after"), element.get("straight_mm", ()), strict=False):
        sizes[name] = length / RECORDED_METRE
    return sizes


def sizes_as_in_stand_file(sizes: dict[str, float]) -> dict[str, float]:
    """The reverse of `_sizes`, for single numbers. For example, {"length": 2.0} gives {"length_mm": 2000.0}."""
    return {key: sizes[name] * per_unit / MILLION for key, (name, per_unit) in _SIZES.items() if name in sizes}


def element_results(element: Json, result: Result) -> Json:
    keys = kind_module(element["kind"]).KEYS
    found: Json = {key: element[key] for key in ("name", "kind", "shape", "taps", "control_taps") if key in element}
    if "bore_mm" in element:
        found["bores"] = [size / RECORDED_METRE for size in element["bore_mm"]]
    if sizes := _sizes(element):
        found["sizes"] = sizes
    found |= {key: quantity(result.values[key]) for key in keys if key in result.values}
    found |= result.labels
    if keys[0] in result.values:
        found["budget"] = budget(result.values[keys[0]])
        found["own_share"] = result.own_share(series_key(cast("Element", element))) / WHOLE_SHARE
    return found | {"flags": result.flags}


def run_results(number: int | str, elements: list[Json], readings: Readings) -> Json:
    """Calculate one run. `elements` come from `recorded_stand`."""
    worked = [element_results(element, reduce(cast("Element", element), readings)) for element in elements]
    for found in worked:
        found |= _keyed(found["name"], found["kind"], readings)
        if setting := readings.choice.get("settings", {}).get(found["name"]):
            found["setting"] = setting
    run: Json = {
        "run": number,
        "Q": quantity(readings.flow),
        "T": quantity(readings.temperature),
        "heads": _heads(elements, readings),
    }
    if circuit := readings.choice.get("circuit") or next(
        (each["circuit"] for each in elements if "circuit" in each), ""
    ):
        run["circuit"] = circuit
    if readings.time:
        run["t"] = quantity(readings.time)
        run["W"] = quantity(readings.flow and readings.flow * readings.time)
    if readings.trace:
        run["trace"] = _trace(readings.trace)
    if readings.series:
        points = _series(readings)
        run["series"] = {"t": [time for time, _ in points], "h": [level for _, level in points]}
        if elements and "axis_mm" in elements[0]:
            run["series"]["axis"] = elements[0]["axis_mm"] / RECORDED_METRE
    run |= {"flags": sorted(readings.flags, key=FLAGS.index), "elements": worked}
    mark_doubtful(run)
    return run


def _keyed(name: str, kind: str, readings: Readings) -> Json:
    """The readings that were keyed in, and that no result repeats."""
    keyed = {"x": readings.reading("x") if kind == "outlet" else None, "W_meter": readings.reading(f"volume:{name}")}
    return {key: quantity(value) for key, value in keyed.items() if value}


def _heads(elements: list[Json], readings: Readings) -> Json:
    heads = {}
    for element in elements:
        for tap in element.get("taps", []) + element.get("control_taps", []):
            try:
                if (head := readings.head(tap)) is not None:
                    heads[tap] = quantity(head)
            except Unavailable:
                heads[tap] = None
    return heads


def _trace(trace: Trace) -> Json:
    offset, scale = trace.offset.raw / ONE, trace.scale.raw / ONE
    return {
        "period": trace.period.raw / ONE,
        "p": [round(offset + scale * sample) for sample in trace.samples],
    }


def _series(readings: Readings) -> list[tuple[float, float]]:
    try:
        return [(time.raw / ONE, level.raw / ONE) for time, level in readings.series()] if readings.series else []
    except Unavailable:
        return []


def document(stand_name: str, runs: list[Json]) -> Json:
    return {"format": FORMAT, "stand": stand_name, "runs": runs}


def dumps(results: Json) -> str:
    """One run to a line: readable, and quick for a thousand runs."""
    opening = json.dumps({key: item for key, item in results.items() if key != "runs"}, ensure_ascii=False)
    runs = ",\n".join(json.dumps(run, ensure_ascii=False, check_circular=False) for run in results["runs"])
    return f'{opening[:-1]}, "runs": [\n{runs}\n]}}\n'


def save(results: Json, folder: Path) -> None:
    write_atomically(folder / FILE_NAME, dumps(results).encode())
