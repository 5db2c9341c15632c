"""A recorded surge, put on the even grid that the core takes."""

from collections.abc import Callable
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np

from hydrostand.core.fixed import ONE
from hydrostand.core.flags import add_flag
from hydrostand.core.readings import Readings
from hydrostand.core.surge import Trace
from hydrostand.core.value import ratio
from hydrostand_host.readings.hints import NO_HINTS, Hints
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
_SHORTEST_LEAD_IN = 8  # samples


def add_trace(
    readings: Readings, path: Path, tap: str, hints: Hints = NO_HINTS, warn: Callable[[str], None] = lambda note: None
) -> None:
    recording = read_recording(path, tap, LIMITS, _FEWEST_POINTS, "t (s), p (kPa)", hints, warn)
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
        gap = f"{steps.max():.4g} s after {times[steps.argmax()]:.4g} s, where its usual step is {usual:.4g} s"
        warn(f"{path}: the file's time skips {gap}. A straight line was drawn across. Look for missing rows.")
    steady, has_lead_in = readings.head(tap), _has_lead_in(samples)
    if has_lead_in:
        steady = None
    elif steady:
        steady = (steady * readings.water.weight).within_pct("reading:steady", readings.limit("reading_pct"))
        samples = [steady.raw // ONE] * max(_FEWEST_POINTS, len(samples) // 5) + samples
        warn(f"{path}: it starts at the closure, so the readings' steady pressure was put before it.")
    else:
        add_flag(readings.flags, "missing_reading")
        warn(
            f'{path}: it has no steady part before its rise. Add the steady pressure to the readings as "{tap} (kPa)".'
        )
    scale = ratio(1).within_pct("reading", readings.limit("reading_pct"))
    top = _clip_level(np.rint(pascals).astype(np.int64).tolist(), has_lead_in)
    readings.trace = Trace(samples, exact(period), scale, ratio(0), (-_NEVER_CLIPS, top), steady)


def _has_lead_in(samples: list[int]) -> bool:
    """Whether it rests a while and then rises. One that only wavers has nothing to lead in to, and passes."""
    if len(samples) < _FEWEST_POINTS:
        return True
    smooth = np.median(np.lib.stride_tricks.sliding_window_view(samples, 5), axis=1)
    span, noise = np.ptp(smooth), np.median(np.abs(np.diff(samples)))
    moved = smooth - smooth[0]
    first_move = int(np.argmax(np.abs(moved) > span / 5))
    return bool(span <= 8 * noise or (first_move >= _SHORTEST_LEAD_IN and moved[first_move] > 0))


def _clip_level(pressures: list[int], has_lead_in: bool) -> int:
    """The highest value, if the trace rests on it for longer than the noise before the surge would allow."""
    top = max(pressures)
    flat = max(len(list(run)) for pressure, run in groupby(pressures) if pressure == top)
    rising = next(index for index, pressure in enumerate(pressures) if 2 * pressure >= pressures[0] + top)
    quiet = pressures[: rising // 2] if has_lead_in else [each for each in pressures if each != top]
    repeating = (sum(a == b for a, b in pairwise(quiet)) + 1) / max(len(quiet), 1)
    return top if flat >= _SHORTEST_CLIP and repeating ** (flat - 1) < _CHANCE_OF_FLAT else _NEVER_CLIPS
