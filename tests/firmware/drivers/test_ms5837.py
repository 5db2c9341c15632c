import pytest

from hydrostand.drivers import FAILED, PENDING, ms5837
from hydrostand_host.sim.chips.ms5837 import Ms5837
from tests.firmware.drivers.bench import Scripted

COEFFICIENTS = [46372, 43981, 29059, 27842, 31553, 28165]  # the datasheet's example
PROM = [0x8000, *COEFFICIENTS]
D1, D2 = 6465444, 8077636


def counts(bench, prom=PROM, d1=D1, d2=D2):
    def answer(heard):
        if heard[-1] == b"\0":
            return {0x40: d1, 0x50: d2}[heard[-2][0] & 0xF0].to_bytes(3)
        return prom[heard[-1][0] - 0xA0 >> 1].to_bytes(2)

    bench.wires.attach(Scripted(0x76, answer), "h")
    return bench.steps(ms5837.Chip(bench, 0x76), 4)


@pytest.mark.parametrize(("d2", "pascals"), [(D2, 110002), (7928000, 108776), (7780000, 107530), (8227000, 111210)])
def test_vectors(bench, d2, pascals):
    """The second and third are under 20 °C, where the second order counts."""
    *waiting, count = counts(bench, d2=d2)
    assert (waiting, count // 16) == ([PENDING] * 3, pascals)


@pytest.mark.parametrize("first_word", [0x8000, 0x52A0])
def test_crc_of_both_versions(first_word):
    assert ms5837.prom_crc([first_word, *COEFFICIENTS]) == first_word >> 12


def with_right_crc(words):
    return [ms5837.prom_crc([0, *words]) << 12, *words]


@pytest.mark.parametrize(
    "prom",
    [[0] * 7, [0xFFFF] * 7, [*PROM[:3], PROM[3] ^ 4, *PROM[4:]], with_right_crc([34982, *COEFFICIENTS[1:]])],
    ids=["all zeros", "all ones", "one wrong bit", "a 30BA"],
)
def test_a_wrong_prom_is_refused(bench, prom):
    assert counts(bench, prom) == [PENDING, FAILED, FAILED, FAILED]


@pytest.mark.parametrize("raw", [{"d1": 0}, {"d2": 0}, {"d1": 0xFFFFFF}])
def test_a_result_with_no_conversion_behind_it_is_a_failure(bench, raw):
    found = counts(bench, **raw)
    assert set(found) == {PENDING, FAILED}


@pytest.fixture
def model(bench):
    model = Ms5837("h", lambda: (106_000, 10), bench.clock, bench.faults, bench.random)
    bench.wires.attach(model, "h")
    return model


@pytest.mark.usefixtures("model")
def test_it_never_reads_during_a_conversion(bench):
    chip = ms5837.Chip(bench, 0x76)
    assert [count / 16 for count in bench.steps(chip, 42)[3::2]] == pytest.approx([106_000] * 20, abs=8)
    chip.wait_ms = 8  # too short, to show that the model notices
    assert FAILED in bench.steps(chip, 4)


def test_it_starts_again_after_the_chip_lost_power(bench, model):
    chip = ms5837.Chip(bench, 0x76)
    bench.steps(chip, 5)
    model.lose_power()
    *before, count = bench.steps(chip, 4)
    assert (before, count / 16) == ([FAILED, PENDING, PENDING], pytest.approx(106_000, abs=8))
