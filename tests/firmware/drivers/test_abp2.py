import pytest

from hydrostand.drivers import FAILED, PENDING, SATURATED, abp2
from hydrostand_host.sim.chips.abp2 import Abp2
from tests.firmware.drivers.bench import Bench, Scripted


def pascals(bench, device, steps=2, **keys):
    """The readings of a 1 psi sensor, in Pa."""
    bench.wires.attach(device, "h")
    chip = abp2.Chip(bench, 0x28)
    low, high = chip.add(0, keys, 0)
    return [count if count < 0 else (count - low) * 6895 / (high - low) for count in bench.steps(chip, steps)]


def answering(status, counts):
    return Scripted(0x28, lambda _: bytes([status]) + counts.to_bytes(3) + b"\x60\0\0")


@pytest.mark.parametrize(("counts", "expected"), [(1677722, 0), (8388608, 3447.5), (15099494, 6895)])
def test_transfer_function_a(bench, counts, expected):
    assert pascals(bench, answering(0x40, counts)) == [PENDING, pytest.approx(expected, abs=0.01)]
    assert bench.written == [b"\xaa\0\0"] * 2


@pytest.mark.parametrize(("percent", "expected"), [(30, 0), (50, 3447.5), (70, 6895)])
def test_transfer_function_b(bench, percent, expected):
    device = answering(0x40, 2**24 * percent // 100)
    assert pascals(bench, device, transfer="B") == [PENDING, pytest.approx(expected, abs=0.02)]


def test_only_one_status_gives_a_reading():
    found = {status: pascals(Bench(), answering(status, 8388608))[1] for status in range(256)}
    assert {status: code for status, code in found.items() if code != FAILED} == {
        0x40: pytest.approx(3447.5, abs=0.01),
        0x41: SATURATED,
    }


def test_zeros_under_a_good_status_are_a_failure(bench):
    assert pascals(bench, answering(0x40, 0)) == [PENDING, FAILED]


def test_each_step_collects_a_fresh_conversion(bench):
    shares = iter([0.1, 0.5, 1.2, 0.9, 0])
    model = Abp2(0x28, "h", lambda: next(shares), bench.clock, bench.faults)
    assert pascals(bench, model, 5) == pytest.approx([PENDING, 689.5, 3447.5, SATURATED, 6205.5], abs=0.3)
