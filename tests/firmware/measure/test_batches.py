"""The scatter of a mean, against the known variance of a correlated process."""

import math
import random
from statistics import fmean

import pytest

from hydrostand.measure.batches import Batches
from hydrostand.measure.sampler import NO_READING, OUT_OF_RANGE

SIGNALS = 9


def summaries(batches):
    work = batches.summarise([[(index, 1)] for index in range(len(batches.columns))])
    try:
        while True:
            next(work)
    except StopIteration as end:
        return end.value


@pytest.mark.parametrize(("r", "count"), [(0, 30), (0.4, 30), (0.85, 200)])
def test_twice_the_scatter_covers_the_true_mean_about_95_times_in_100(r, count):
    rng, covered = random.Random(1), []
    for _ in range(120):
        batches, values = Batches(SIGNALS), [rng.gauss(0, 500) for _ in range(SIGNALS)]
        for _ in range(count):
            values = [r * value + rng.gauss(0, 500 * math.sqrt(1 - r * r)) for value in values]
            batches.add([round(400_000 + value) for value in values])
        covered += [abs(summary.mean - 400_000) <= 2 * summary.scatter for summary in summaries(batches)]
    assert 0.92 <= fmean(covered) <= 0.98


def test_merging_keeps_the_mean():
    batches, values = Batches(1), list(range(1000, 1000 + 7 * 192, 7))
    for value in values:
        batches.add([value])
    assert (batches.count, batches.period_ms()) == (48, 2000)
    assert summaries(batches)[0].mean == pytest.approx(fmean(values), abs=1.5)


@pytest.mark.parametrize(
    ("bad", "times", "fault"),
    [(NO_READING, 2, "sensor_gaps"), (NO_READING, 6, "sensor_failed"), (OUT_OF_RANGE, 1, "tap_out_of_range")],
)
def test_a_batch_with_no_mean_never_enters_one(bad, times, fault):
    batches = Batches(1)
    for value in [bad] * times + [5000] * (20 - times):
        batches.add([value])
    assert batches.fault(0) == fault
    assert summaries(batches)[0].mean == 5000
