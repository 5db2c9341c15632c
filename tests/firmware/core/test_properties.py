"""Whatever the numbers, `reduce` gives quantities or flags: never an exception, and never a wrapped value."""

import copy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrostand.core.fixed import ONE
from hydrostand.core.flags import FLAGS, Unavailable
from hydrostand.core.result import kind_module, reduce
from hydrostand.storage import packing
from tests.firmware.core.drawing import KINDS, Draw, area
from tests.firmware.core.working import PER_UNIT, readings_of, worked
from tests.host.fuzzing import examples

pytestmark = pytest.mark.soak

SEEDS = st.integers(0, 1 << 32)
WILD = st.sampled_from([0, 1, -1]) | st.integers(0, 100).flatmap(lambda bits: st.integers(-(1 << bits), 1 << bits))
NOT_QUANTITIES = {"flags", "sensor", "trace", "series", "sensors"}
SURGE = Draw(0).surge() | {"trace": []}


def places(item):
    """The container and the key of each number."""
    for key, member in item.items() if isinstance(item, dict) else enumerate(item):
        if isinstance(member, int):
            yield item, key
        elif isinstance(member, dict | list) and key not in NOT_QUANTITIES:
            yield from places(member)


def check(case, result):
    keys = kind_module(case["element"]["kind"]).KEYS
    assert set(result.flags) <= set(FLAGS)
    assert keys[0] in result.values or result.flags
    stored = packing.unpack(keys, packing.pack([result.values.get(key) for key in keys]))
    assert set(stored) == set(result.values)
    for key, value in result.values.items():
        assert abs(value.raw) < ONE << 60
        assert abs(stored[key][0] - value.raw) <= (abs(value.raw) >> 20) + (value.expanded() >> 9)


@pytest.mark.parametrize("kind", KINDS)
@examples(120)
@given(seed=SEEDS, on_sensors=st.booleans(), changes=st.lists(st.tuples(SEEDS, WILD), max_size=4))
def test_any_numbers(kind, seed, on_sensors, changes):
    draw = Draw(seed, in_lab=on_sensors)
    case = getattr(draw, kind)()
    case = copy.deepcopy(draw.on_sensors(case) if on_sensors else case)
    found = list(places(case))
    found += [(entry, 0) for entry in case["measured"]["sensors"]] if on_sensors else []
    for choice, number in changes:
        container, key = found[choice % len(found)]
        container[key] = number
    try:
        readings = readings_of(case)
    except Unavailable as reason:  # a reading that is too large to hold, or a time of zero
        assert (reason.args, bool(changes)) == (("out_of_range",), True)  # noqa: PT017
    else:
        check(case, reduce(case["element"], readings))


@examples(100)
@given(seed=SEEDS, speed=st.floats(-12, 9))
def test_a_velocity_is_right_or_refused(seed, speed):
    case = Draw(seed).pipe()
    section = area(case["element"]["bore_mm"][0] / 10**6)
    case["flow"][0] = round(10**speed * section * PER_UNIT) + 1
    v, result = case["flow"][0] / PER_UNIT / section, worked(case)
    if 1.0001e-4 < v < 99.99:
        assert result.values["v"].raw / ONE == pytest.approx(v)
    elif not 0.9999e-4 < v < 100.01:
        assert (result.values, result.flags) == ({}, ["out_of_range"])


@examples(150)
@given(
    stretches=st.lists(
        st.tuples(st.integers(0, 3300), st.integers(1, 150), st.integers(-9, 9)), min_size=1, max_size=12
    ),
    period_us=st.sampled_from([0, 5, 500, 2000, 8000, 50_000]),
)
def test_any_trace(stretches, period_us):
    case = copy.deepcopy(SURGE)
    case["trace"] = [level + slope * step for level, count, slope in stretches for step in range(count)]
    case["measured"]["trace"]["period_us"] = period_us
    check(case, worked(case))
