"""Ten ABP2s of one address behind two TCA9548As, put together as the firmware does it."""

import pytest

from hydrostand.measure.assembly import Assembly
from hydrostand.measure.sampler import NO_READING
from hydrostand.system.clock import Clock
from hydrostand_host.sim.chips.abp2 import Abp2
from hydrostand_host.sim.faults import ENODEV, ETIMEDOUT
from tests.firmware.drivers.bench import RESET, SCL, SDA

SHARES = [0.7 - 0.03 * tap for tap in range(10)]
TRUE = [pytest.approx(689_500 * share, abs=30) for share in SHARES]


@pytest.fixture(autouse=True)
def taps(bench):
    for tap, share in enumerate(SHARES):
        model = Abp2(0x28, str(tap), lambda share=share: share, bench.clock, bench.faults)
        bench.wires.attach(model, str(tap), 0x70 + tap // 8, tap % 8)


def assemble(bench):
    places = [(0x28, 0x70 + tap // 8, tap % 8, None) for tap in range(10)]
    parts = Assembly(bench, Clock(bench), {"pins": {"sensor_scl": SCL, "sensor_sda": SDA, "mux_reset": RESET}})
    return parts.sampler([{"type": "abp2", "range_kpa": [0, 6_895_000]}] * 10, places)


def means(bench, sampler, batches=1):
    until = sampler.batches + batches
    while sampler.batches < until:
        sampler.want()
        sampler.poll(bench.ticks_ms())
        bench.sleep_us(1000)
    return list(sampler.means)


@pytest.mark.parametrize("reset_is_wired", [True, False])
def test_multiplexers_left_selected(bench, reset_is_wired):
    bench.reset_is_wired = reset_is_wired
    for multiplexer in bench.wires.multiplexers:
        multiplexer.selected = 0b11
    sampler = assemble(bench)
    assert [multiplexer.selected for multiplexer in bench.wires.multiplexers] == [0, 0]
    assert means(bench, sampler) == TRUE


@pytest.mark.parametrize("errno", [ENODEV, ETIMEDOUT, 259])
def test_a_dead_tap_leaves_the_rest_and_comes_back(bench, errno):
    sampler = assemble(bench)
    bench.faults.dead_sensors["3"] = errno
    assert means(bench, sampler, 12) == [*TRUE[:3], NO_READING, *TRUE[4:]]
    bench.faults.dead_sensors.clear()
    assert means(bench, sampler, 15) == TRUE


def test_a_multiplexer_that_dies_while_open_is_closed_by_its_reset(bench):
    sampler = assemble(bench)
    means(bench, sampler)
    bench.faults.dead_multiplexers.add(0x71)
    assert means(bench, sampler, 2) == [*TRUE[:8], NO_READING, NO_READING]


def test_a_held_data_line_is_clocked_free(bench):
    bench.wires.jam()
    sampler = assemble(bench)
    assert (means(bench, sampler), sampler.recoveries) == (TRUE, 0)
    bench.wires.jam()
    assert (means(bench, sampler, 2), sampler.recoveries) == (TRUE, 1)


def test_a_shorted_branch_is_cut_off(bench):
    sampler = assemble(bench)
    bench.faults.shorted_branches.add("8")
    assert means(bench, sampler, 12) == [*TRUE[:8], NO_READING, TRUE[9]]
