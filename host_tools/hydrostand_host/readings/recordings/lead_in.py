"""The part of a hammer's trace that comes before the slam. The rise is measured from its level."""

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


def _smooth(samples: list[int]) -> tuple[_Samples, float]:
    """The samples without their spikes, and about the standard deviation of one."""
    padded = np.pad(np.array(samples, dtype=float), 2, mode="edge")
    return np.median(np.lib.stride_tricks.sliding_window_view(padded, 5), axis=1), np.median(np.abs(np.diff(samples)))


def has_lead_in(samples: list[int]) -> bool:
    """Whether it rests a while and then rises. One that only wavers has nothing to lead in to, and passes."""
    smooth, noise = _smooth(samples)
    smooth = smooth[2:-2]
    span, moved = np.ptp(smooth), smooth - smooth[0]
    first_move = int(np.argmax(np.abs(moved) > span / 5))
    return bool(span <= 8 * noise or (first_move >= _SHORTEST_LEAD_IN and moved[first_move] > 0))


def steady_from(samples: list[int], phase: float) -> int:
    """Where the last steady level before the slam begins. It is 0 unless the trace starts at another level.

    `phase` is in samples.
    """
    start = _after_large_step(samples, round(phase))
    return start + _after_small_change(samples[start:], phase)


def _after_large_step(samples: list[int], phase: int) -> int:
    """Passes over a step that is as large as the hammer, as when the supply is opened. It is 0 if there is none.

    A hammer stays at one level for only a phase. After this step the pressure stays for three, and then it jumps.
    """
    smooth, noise = _smooth(samples)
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


def _means(smooth: _Samples, count: int) -> tuple[_Samples, float]:
    """The mean of the `count` samples up to each one, and how much such a mean scatters. It shows a step in noise."""
    means = np.convolve(smooth, np.ones(count) / count, "valid")
    scatter = float(np.median(np.abs(np.diff(means[::count])))) if len(means) > _SHORTEST_LEAD_IN * count else np.inf
    return np.pad(means, (count - 1, 0), mode="edge"), scatter


def _after_small_change(samples: list[int], phase: float) -> int:
    smooth, noise = _smooth(samples)
    first = float(np.median(smooth[:_SHORTEST_LEAD_IN]))
    height = smooth.max() - first
    slam = int(np.argmax(smooth > first + height / 3))
    if slam <= _SHORTEST_LEAD_IN:
        return 0
    means, scatter = _means(smooth[:slam], max(min(round(phase / 2), slam), 1))
    has_fallen = means[0] - means > max(_CHANGE * height, 6 * scatter)
    moved = np.flatnonzero(has_fallen | (np.abs(smooth[:slam] - first) > max(_CHANGE * height, 6 * noise)))
    if not len(moved) or slam - moved[0] < max(phase / 2, _SHORTEST_LEAD_IN):
        return 0
    change, flowing = int(moved[0]), smooth[moved[0] : slam]
    level = float(np.median(flowing))
    middle = flowing[len(flowing) // 4 : -(len(flowing) // 4)]
    is_a_step_up = level > first and np.ptp(middle) < (level - first) / 4  # A slow closure rises without a step.
    if not (is_a_step_up or level < max(first, means[0]) - _CHANGE * height):
        return 0
    height = smooth.max() - level
    foot = change + int(np.flatnonzero(flowing <= level + height / 20)[-1])
    end = foot - min(2 * (slam - foot), (foot - change) // 2)  # A cock does little at the start of its travel.
    last = smooth[end - max((end - change) // 3, 2) : end]
    drift = abs(np.median(last[: len(last) // 2]) - np.median(last[len(last) // 2 :]))
    is_short = slam - change < _FEWEST_PHASES * phase
    if is_short or drift > max(_DRIFT * height, 3 * noise):
        if is_a_step_up or (is_short and not has_lead_in(samples)):  # It may have begun within the hammer.
            return 0
        raise NotSettled(change)
    allowed = max(_SETTLED * height, 3 * noise, float(np.ptp(last)))
    is_above = means[:end] - np.median(last) > max(_DRIFT * height, 5 * scatter)
    unsettled = np.flatnonzero(is_above | (np.abs(smooth[:end] - np.median(last)) > allowed))
    return int(unsettled[-1]) + 1 if len(unsettled) else 0
