"""The part of a hammer's trace that comes before the slam. The rise is measured from its level."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_SHORTEST_LEAD_IN = 8  # samples
_FEWEST_PHASES = 3  # A trough of the hammer itself lasts about one phase.
_CHANGE = 0.02  # This and the next two are parts of the rise.
_DRIFT = 0.01
_SETTLED = 0.003

_Samples = NDArray[np.float64]


class NotSettled(Exception):
    """The pressure fell before the slam, as when the valve is opened, and did not become steady."""

    def __init__(self, index: int) -> None:
        super().__init__(index)
        self.index = index


class _Trace(NamedTuple):
    smooth: _Samples  # the samples without their spikes
    noise: float  # about the standard deviation of one sample


class _Change(NamedTuple):
    """A small change of level before the slam. Its start and the slam are indexes of samples."""

    start: int
    slam: int
    level: float  # the usual pressure between them
    is_a_step_up: bool
    means: _Samples  # This and `scatter` are what `_means` gives for the samples before the slam.
    scatter: float


def _smoothed(samples: list[int]) -> _Trace:
    padded = np.pad(np.array(samples, dtype=float), 2, mode="edge")
    smooth = np.median(np.lib.stride_tricks.sliding_window_view(padded, 5), axis=1)
    return _Trace(smooth, float(np.median(np.abs(np.diff(samples)))))


def has_lead_in(samples: list[int]) -> bool:
    """Whether it rests a while and then rises. One that only wavers has nothing to lead in to, and passes."""
    return _rests_and_rises(_smoothed(samples))


def _rests_and_rises(trace: _Trace) -> bool:
    smooth = trace.smooth[2:-2]
    span, moved = np.ptp(smooth), smooth - smooth[0]
    first_move = int(np.argmax(np.abs(moved) > span / 5))
    return bool(span <= 8 * trace.noise or (first_move >= _SHORTEST_LEAD_IN and moved[first_move] > 0))


def steady_from(samples: list[int], phase: float) -> int:
    """Where the last steady level before the slam begins. It is 0 unless the trace starts at another level.

    `phase` is in samples.
    """
    trace = _smoothed(samples)
    if start := _after_large_step(trace, round(phase)):
        trace = _smoothed(samples[start:])
    change = _small_change(trace, phase)
    return start + (_settled_after(change, trace, phase) if change else 0)


def _after_large_step(trace: _Trace, phase: int) -> int:
    """Passes over a step that is as large as the hammer, as when the supply is opened. It is 0 if there is none.

    A hammer stays at one level for only a phase. After this step the pressure stays for three, and then it jumps.
    """
    smooth, noise = trace
    first, span = np.median(smooth[:_SHORTEST_LEAD_IN]), np.ptp(smooth)
    step = int(np.argmax(np.abs(smooth - first) > span / 5))
    rest, later = smooth[step + phase : step + _FEWEST_PHASES * phase], smooth[step + _FEWEST_PHASES * phase :]
    if step < 2 * phase or len(later) <= phase or not phase:
        return 0
    # It is negative if a pulse came first, and this is the long trough in which the water column has separated.
    size = (np.median(rest) - first) * np.sign(smooth[step] - first)
    is_flat = size > max(span / 6, 8 * noise) and np.ptp(rest) < max(size / 10, 4 * noise)
    has_jump = np.max(later[phase:] - later[:-phase]) > span / 4 and later.max() > np.median(rest) + span / 4
    return step + phase if is_flat and has_jump else 0


def _means(smooth: _Samples, phase: float) -> tuple[_Samples, float]:
    """The mean of the half phase up to each sample, and how much such a mean scatters. It shows a step in noise."""
    count = max(min(round(phase / 2), len(smooth)), 1)
    means = np.convolve(smooth, np.ones(count) / count, "valid")
    scatter = float(np.median(np.abs(np.diff(means[::count])))) if len(means) > _SHORTEST_LEAD_IN * count else np.inf
    return np.pad(means, (count - 1, 0), mode="edge"), scatter


def _small_change(trace: _Trace, phase: float) -> _Change | None:
    """A fall or a step up that comes well before the slam. For example, the pressure falls when the valve opens."""
    smooth, noise = trace
    first = float(np.median(smooth[:_SHORTEST_LEAD_IN]))
    height = smooth.max() - first
    slam = int(np.argmax(smooth > first + height / 3))
    if slam <= _SHORTEST_LEAD_IN:
        return None
    means, scatter = _means(smooth[:slam], phase)
    has_fallen = means[0] - means > max(_CHANGE * height, 6 * scatter)
    moved = np.flatnonzero(has_fallen | (np.abs(smooth[:slam] - first) > max(_CHANGE * height, 6 * noise)))
    if not len(moved) or slam - moved[0] < max(phase / 2, _SHORTEST_LEAD_IN):
        return None
    flowing = smooth[moved[0] : slam]
    level = float(np.median(flowing))
    middle = flowing[len(flowing) // 4 : -(len(flowing) // 4)]
    is_a_step_up = level > first and np.ptp(middle) < (level - first) / 4  # A slow closure rises without a step.
    is_a_fall = level < max(first, means[0]) - _CHANGE * height
    if not (is_a_step_up or is_a_fall):
        return None
    return _Change(int(moved[0]), slam, level, bool(is_a_step_up), means, scatter)


def _before_closing(change: _Change, smooth: _Samples, height: float) -> slice:
    """The last samples of steady flow. It leaves a gap, because a cock does little at the start of its travel."""
    foot = change.start + int(np.flatnonzero(smooth[change.start : change.slam] <= change.level + height / 20)[-1])
    end = foot - min(2 * (change.slam - foot), (foot - change.start) // 2)
    return slice(end - max((end - change.start) // 3, 2), end)


def _settled_after(change: _Change, trace: _Trace, phase: float) -> int:
    """Where the pressure reaches the level that it keeps until the slam. It is 0 if the change is better left in."""
    smooth, noise = trace
    height = smooth.max() - change.level
    steady = _before_closing(change, smooth, height)
    last, end = smooth[steady], steady.stop
    drift = abs(np.median(last[: len(last) // 2]) - np.median(last[len(last) // 2 :]))
    is_short = change.slam - change.start < _FEWEST_PHASES * phase
    if is_short or drift > max(_DRIFT * height, 3 * noise):
        if change.is_a_step_up or (is_short and not _rests_and_rises(trace)):  # It may have begun within the hammer.
            return 0
        raise NotSettled(change.start)
    allowed = max(_SETTLED * height, 3 * noise, float(np.ptp(last)))
    is_above = change.means[:end] - np.median(last) > max(_DRIFT * height, 5 * change.scatter)
    unsettled = np.flatnonzero(is_above | (np.abs(smooth[:end] - np.median(last)) > allowed))
    return int(unsettled[-1]) + 1 if len(unsettled) else 0
