"""What a keyed piezometer, U-tube or dial shows."""

import random

from hydrostand_host.sim.water.circuit import G
from hydrostand_host.sim.water.plant import Plant
from hydrostand_host.stand.model import Sensor, Stand
from hydrostand_host.stand.placing import manometer_of
from hydrostand_host.stand.plan import complete_input

_PA_PER_UNIT = {"kPa": 1000, "bar": 100_000}


def pressure_now(plant: Plant, sensor: Sensor) -> float:
    return sum(sign * plant.in_piezometer(tap) for sign, tap in zip((1, -1), sensor.taps, strict=False))


def steady_pressure(plant: Plant, sensor: Sensor) -> float:
    """As it would be with no wander."""
    head = sum(sign * plant.steady_head_in_tube(tap) for sign, tap in zip((1, -1), sensor.taps, strict=False))
    return head * plant.fluid.density * G


def reading_at(pressure: float, plant: Plant, stand: Stand, sensor: Sensor, seed: int) -> float:
    """From Pa to the sensor's own unit. The seed draws a dial's errors."""
    if sensor.unit in _PA_PER_UNIT:
        keys, rng = complete_input(sensor), random.Random(f"{seed} dial {sensor.taps}")
        pressure *= 1 + rng.uniform(-1, 1) * keys["gain_pct"] / 100
        return float(pressure + rng.uniform(-1, 1) * keys["offset_pa"]) / _PA_PER_UNIT[sensor.unit]
    density, liquid = plant.fluid.density, manometer_of(stand, sensor)
    return 1000 * pressure / G / (density if liquid is None else abs(liquid - density))
