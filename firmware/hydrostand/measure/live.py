"""The latest readings, calibrated but not averaged, for the live screen and for `hydrostand watch`."""

import json

from hydrostand.core import PER_MM_OF_WATER
from hydrostand.core.fixed import BITS
from hydrostand.core.flow import metered
from hydrostand.core.signals import is_gauge, sensor_name
from hydrostand.core.value import MILLION
from hydrostand.measure.sampler import OUT_OF_RANGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.core.value import Value
    from hydrostand.measure.rig import Rig


def flow(rig: "Rig", calibration: "dict[str, Any]") -> "Value | None":
    timing = rig.meter and rig.meter.latest
    return metered(rig.stand, calibration.get("meter"), timing)[0] if timing else None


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
    rate = flow(rig, calibration)
    live: dict[str, Any] = {"mC": millicelsius(rig, calibration)}
    if rig.meter:
        live["uL_s"] = rate.raw * 1000 * MILLION >> BITS if rate else 0
        live["steady"] = rig.meter.is_steady()
    if rig.sampler.batches:
        live["sensors"] = [
            [sensor_name(sensor), "Pa" if "taps" in sensor else "mL/s", value]
            for sensor, value in zip(rig.stand["sensors"], pressures(rig, calibration))
        ]
    print("#live", json.dumps(live))
