import math

import pytest

from hydrostand.core.thermistor import millicelsius
from tests.firmware.core.drawing import Draw, millionths

DIVIDER = {"supply_mv": 3300, "series_ohm": 15_000}
STEINHART_HART = (1.129148e-3, 2.34125e-4, 8.76741e-8)


def test_beta():
    draw = Draw("beta")
    for _ in range(200):
        r25, beta, celsius = draw.spread(100, 1e6), draw.uniform(1000, 10_000), draw.uniform(0, 80)
        ohms = r25 * math.exp(beta * (1 / (celsius + 273.15) - 1 / 298.15))
        keys = {"supply_mv": draw.uniform(1000, 3600), "series_ohm": ohms * draw.spread(0.2, 10)}
        microvolts = round(keys["supply_mv"] * 1000 * ohms / (ohms + keys["series_ohm"]))
        found = millicelsius(millionths(keys | {"r25_ohm": r25, "beta": beta}), microvolts)
        assert found == pytest.approx(celsius * 1000, abs=2)


@pytest.mark.parametrize("ohms", [32_650, 10_000, 3603, 1258])
def test_steinhart_hart(ohms):
    (a, b, c), log = STEINHART_HART, math.log(ohms)
    keys = millionths(DIVIDER) | {"steinhart_hart": [round(term * 1e18) for term in STEINHART_HART]}
    found = millicelsius(keys, round(3.3e6 * ohms / (ohms + 15_000)))
    assert found == pytest.approx(1000 / (a + b * log + c * log**3) - 273_150, abs=2)


@pytest.mark.parametrize("microvolts", [-1, 0, 1, 3_300_000, 4_000_000])
def test_a_voltage_that_no_temperature_gives(microvolts):
    assert millicelsius(millionths(DIVIDER | {"r25_ohm": 10_000, "beta": 3950}), microvolts) is None
