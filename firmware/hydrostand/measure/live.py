"""The latest readings, calibrated but not averaged, for the live screen and for `hydrostand watch`."""

import json

from hydrostand.core import PER_MM_OF_WATER
from hydrostand.core.signals import is_gauge, sensor_name
from hydrostand.core.value import MILLION
from hydrostand.measure.sampler import OUT_OF_RANGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.measure.rig import Rig


def microlitres_a_second(rig: "Rig", calibration: "dict[str, Any]") -> "int | None":
    """The curve of `core.flow` without its uncertainties, which would take too long for a screen that must answer."""
    timing = rig.meter and rig.meter.latest
    if not timing:
        return None
    millihertz = timing[0] * MILLION // timing[1]
    before, factor = 0, rig.stand["flow_meter"]["pulses_per_litre"]  # in millionths
    for pulses, ms, _, millilitres, fill_ms in calibration.get("meter") or ():
        at, there = pulses * MILLION // ms, pulses * fill_ms * 1000 * MILLION // (ms * millilitres)
        if at > millihertz:
            factor = factor + (there - factor) * (millihertz - before) // (at - before) if before else there
            break
        before, factor = at, there
    flow: int = millihertz * 1000 * MILLION // factor
    return flow


def millicelsius(rig: "Rig", calibration: "dict[str, Any]") -> "int | None":
    reading = rig.thermistor.millicelsius
    return None if reading is None else reading + calibration.get("thermistor", 0)


def pressures(rig: "Rig", calibration: "dict[str, Any]") -> "list[int | None]":
    """In hundredths of a pascal. None where a sensor has failed or is out of its range."""
    sensors = rig.stand["sensors"]
    zeros = calibration.get("zero") or [None] * len(sensors)
    gains = calibration.get("gain") or [None] * len(sensors)
    if "zero_level_mm" in rig.stand:
        level = rig.stand["zero_level_mm"] * PER_MM_OF_WATER // MILLION
    else:
        levels = [zero[0] for zero, sensor in zip(zeros, sensors) if zero and is_gauge(sensor)]
        level = sum(levels) // max(len(levels), 1)
    found: list[int | None] = []
    for mean, sensor, zero, gain in zip(rig.sampler.means, sensors, zeros, gains):
        if mean <= OUT_OF_RANGE:
            found.append(None)
        elif zero:
            found.append((mean - zero[0]) * (gain[0] if gain else MILLION) // MILLION + level * is_gauge(sensor))
        else:
            found.append(mean)
    return found


def report(rig: "Rig", calibration: "dict[str, Any]") -> None:
    live: dict[str, Any] = {"mC": millicelsius(rig, calibration)}
    if rig.meter:
        live["uL_s"] = microlitres_a_second(rig, calibration) or 0
        live["steady"] = rig.meter.is_steady()
    if rig.sampler.batches:
        live["sensors"] = [
            [sensor_name(sensor), "Pa" if "taps" in sensor else "mL/s", value]
            for sensor, value in zip(rig.stand["sensors"], pressures(rig, calibration))
        ]
    print("#live", json.dumps(live))
