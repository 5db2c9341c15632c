"""A recorded surge, put on the even grid that the core takes."""

from itertools import groupby, pairwise
from pathlib import Path

import numpy as np

from hydrostand.core.fixed import ONE
from hydrostand.core.flags import add_flag
from hydrostand.core.readings import Readings
from hydrostand.core.surge import Trace
from hydrostand.core.value import ratio
from hydrostand_host.readings.recording import read_recording
from hydrostand_host.readings.sheet import Limits
from hydrostand_host.results import exact

LIMITS = Limits(size=5_000_000, rows=100_000)
_FEWEST_POINTS = 32
_SHORTEST_PERIOD_S = 1e-7
_LONGEST_GAP = 25  # usual steps
_NEVER_CLIPS = 1 << 60
_SHORTEST_CLIP = 4  # samples
_CHANCE_OF_FLAT = 1e-6


def add_trace(readings: Readings, path: Path, tap: str) -> None:
    recording = read_recording(path, tap, LIMITS, _FEWEST_POINTS, "t (s), p (kPa)")
    pascals = np.array(recording.levels) * (1 if recording.is_pressure else readings.water.weight.raw / ONE)
    times, group = np.unique(recording.times, return_inverse=True)
    steps = np.diff(times)
    usual = float(np.median(steps))
    period = max(usual, times[-1] / LIMITS.rows, _SHORTEST_PERIOD_S)
    grid = np.arange(int(times[-1] / period + 1e-6) + 1) * period
    means = np.bincount(group, pascals) / np.bincount(group)
    samples = np.rint(np.interp(grid, times, means)).astype(np.int64).tolist()
    if steps.max() > _LONGEST_GAP * usual:
        add_flag(readings.flags, "sensor_gaps")
    scale = ratio(1).within_pct("reading", readings.limit("reading_pct"))
    top = _clip_level(np.rint(pascals).astype(np.int64).tolist())
    readings.trace = Trace(samples, exact(period), scale, ratio(0), (-_NEVER_CLIPS, top))


def _clip_level(pressures: list[int]) -> int:
    """The highest value, if the trace rests on it for longer than the noise before the surge would allow."""
    top = max(pressures)
    flat = max(len(list(run)) for pressure, run in groupby(pressures) if pressure == top)
    rising = next(index for index, pressure in enumerate(pressures) if 2 * pressure >= pressures[0] + top)
    quiet = pressures[: rising // 2]
    repeating = (sum(a == b for a, b in pairwise(quiet)) + 1) / max(len(quiet), 1)
    return top if flat >= _SHORTEST_CLIP and repeating ** (flat - 1) < _CHANCE_OF_FLAT else _NEVER_CLIPS
