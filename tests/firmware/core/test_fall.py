"""Levels come from Torricelli's law, √H = √H₀ − kt, with what comes before and after a real fall."""

import math

import numpy as np
import pytest

from hydrostand.core.fixed import ONE
from hydrostand.core.result import reduce
from tests.firmware.core.drawing import TWO_G, area, by_hand, reading
from tests.firmware.core.working import readings_of

MU, AXIS = 0.61, 0.17
OUTLET = {"kind": "outlet", "shape": "orifice", "taps": ["a"], "bore_mm": [10], "axis_mm": 170, "tank_area_cm2": 400}
RATE = MU * area(10) * math.sqrt(TWO_G) / (2 * 0.04)


def fall(count, start=0.6, end=0.25):
    return list(np.linspace(start, end, count) ** 2), (start - end) / RATE / (count - 1)


def worked(heads, step, noise=0.0003, seed=1, first_release=False):
    levels = AXIS + np.array(heads) + np.random.default_rng(seed).normal(0, noise, len(heads))
    case = by_hand(OUTLET, None, {})
    case["series"] = [[round(1000 * step * at), reading(level, 0.0005)] for at, level in enumerate(levels)]
    readings = readings_of(case)
    readings.is_of_first_release = first_release
    result = reduce(case["element"], readings)
    return {key: value.raw / ONE for key, value in result.values.items()}, result.flags


ENDS = {
    "a wait": lambda h, n: [h[0]] * n + h,
    "a filling": lambda h, n: [*np.linspace(0.01, h[0], n, endpoint=False), *h],
    "a filling from empty and a wait": lambda h, n: [*np.linspace(-0.1, h[0], n), *[h[0]] * n, *h],
    "a flat tail": lambda h, n: h + [h[-1]] * n,
    "a refill": lambda h, n: [*h, *np.linspace(h[-1], 0.5, n)],
    "both": lambda h, n: [h[0]] * n + h + [h[-1]] * n,
}


@pytest.mark.parametrize("count", [8, 30, 300])
@pytest.mark.parametrize("share", [0.15, 0.5, 3])
@pytest.mark.parametrize("ends", ENDS)
def test_only_the_fall_is_fitted(ends, share, count):
    heads, step = fall(count)
    whole = ENDS[ends](heads, max(round(share * count), 2))
    values, flags = worked(whole, step)
    assert (values["mu"], flags) == (pytest.approx(MU, rel=0.006), [])
    assert values["fit_to"] - values["fit_from"] == pytest.approx(step * (count - 1), rel=0.03, abs=1.01 * step)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("count", [4, 7, 40])
def test_a_plain_fall_keeps_every_point(count, seed):
    values, flags = worked(*fall(count), noise=0.001, seed=seed)
    assert ("fit_from" in values, flags) == (False, [])


def test_a_tank_that_runs_dry_and_a_sensor_that_drops_out():
    heads, step = fall(60, end=0)
    heads[20] = heads[31] = -AXIS
    values, flags = worked(heads + [0] * 20, step)
    assert (values["mu"], flags) == (pytest.approx(MU, rel=0.01), [])


@pytest.mark.parametrize(
    "spoil",
    [lambda h: h[:15] + [h[15]] * 8 + h[15:], lambda h: [*h[:15], *(each + 0.04 for each in h[15:])]],
    ids=["a pause", "a top-up"],
)
def test_a_broken_fall_is_flagged(spoil):
    heads, step = fall(30)
    assert worked(spoil(heads), step)[1] == ["poor_line"]


def test_a_run_of_the_first_release_keeps_the_value_that_its_board_stored():
    heads, step = fall(30)
    values, flags = worked([heads[0]] * 10 + heads, step, first_release=True)
    assert (values["mu"] < 0.9 * MU, flags) == (True, [])
