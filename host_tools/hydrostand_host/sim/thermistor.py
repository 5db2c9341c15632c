"""The thermistor and its divider."""

import math
import random
from collections.abc import Callable
from functools import lru_cache

from scipy.optimize import brentq

from hydrostand_host.sim.faults import Faults
from hydrostand_host.sim.water.plant import Plant
from hydrostand_host.stand.model import Thermistor


def divider_volts(part: Thermistor, plant: Plant, faults: Faults, rng: random.Random) -> Callable[[], float]:
    error_c = rng.uniform(-part.accuracy_c, part.accuracy_c)

    @lru_cache(maxsize=1)
    def ohms(kelvin: float) -> float:
        if not part.steinhart_hart:
            return part.r25_ohm * math.exp(part.beta * (1 / kelvin - 1 / 298.15))
        a, b, c = part.steinhart_hart
        return math.exp(brentq(lambda log: a + b * log + c * log**3 - 1 / kelvin, 0, 20))

    def volts() -> float:
        if faults.thermistor:
            return part.supply_mv / 1000 if faults.thermistor == "open" else 0.0
        resistance = ohms(plant.celsius + error_c + 273.15)
        return part.supply_mv / 1000 * resistance / (resistance + part.series_ohm)

    return volts
