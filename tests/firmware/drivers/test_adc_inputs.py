"""The thermistor and the transducer, on an ADC that reads neither zero nor the supply at its ends."""

import itertools
from types import SimpleNamespace

import pytest

from hydrostand.drivers import FAILED, SATURATED, adc_pin
from hydrostand.drivers.ntc import Thermistor
from tests.firmware.core.drawing import millionths

NTC = millionths({"supply_mv": 3300, "series_ohm": 15_000, "r25_ohm": 10_000, "beta": 3950})
AT_25_C, GROUNDED, AT_SUPPLY = 1320, 142, 3150


def adc(millivolts):
    readings = itertools.cycle(millivolts)
    return SimpleNamespace(read_uv=lambda: next(readings) * 1000)


def polled(thermistor, start, seconds):
    for now in range(start * 1000, (start + seconds) * 1000, 5):
        thermistor.poll(now)
    return thermistor.millicelsius()


def test_noise_is_averaged():
    assert polled(Thermistor(adc([AT_25_C + 20, AT_25_C - 20]), NTC), 0, 2) == pytest.approx(25_000, abs=1)


@pytest.mark.parametrize(("millivolts", "celsius"), [(2282, 0), (258, 80)])
def test_the_whole_range_of_water_is_read(millivolts, celsius):
    assert polled(Thermistor(adc([millivolts]), NTC), 0, 1) == pytest.approx(celsius * 1000, abs=100)


@pytest.mark.parametrize("millivolts", [GROUNDED, AT_SUPPLY], ids=["shorted", "open"])
def test_a_failed_thermistor_gives_no_temperature_until_it_is_mended(millivolts):
    thermistor = Thermistor(adc([AT_25_C]), NTC)
    polled(thermistor, 0, 2)
    thermistor.adc = adc([millivolts])
    thermistor.poll(2000)
    assert thermistor.millicelsius() is None
    thermistor.adc = adc([AT_25_C])
    assert polled(thermistor, 3, 1) == pytest.approx(25_000, abs=1)


def test_transducer():
    chip = adc_pin.Chip(adc([GROUNDED, 150, 2450, AT_SUPPLY]))
    assert chip.add(0, millionths({"signal_v": [0.25, 2.25]}), 0) == (250, 2250)
    assert [chip.step() for _ in range(4)] == [FAILED, 150, 2450, SATURATED]
