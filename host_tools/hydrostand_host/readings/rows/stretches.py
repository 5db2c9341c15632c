"""Finds the stretches of a logger's samples in which the flow and the pressures are steady."""

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import median_filter, percentile_filter, uniform_filter1d

FEWEST_SAMPLES = 10

_STEADY_WITHIN = 0.02  # of the flow, unless its noise is more
_SMOOTHED_OVER = 5  # samples
_NOISE_OVER = 31
_SETTLED_WITHIN = 2  # standard deviations
_SIGMA_PER_MAD = 1.4826

Signal = NDArray[np.float64]


def steady_stretches(flow: Signal, others: list[Signal]) -> list[range]:
    """`others` are the pressures, which may settle later than the flow. A missing sample is NaN."""
    if len(flow) < FEWEST_SAMPLES:
        return []
    smooth = uniform_filter1d(median_filter(flow, _SMOOTHED_OVER, mode="nearest"), _SMOOTHED_OVER, mode="nearest")
    # The upper quartile of the steps, because a pulse counter repeats its value most of the time.
    noise = percentile_filter(np.abs(np.diff(flow, prepend=flow[0])), 75, _NOISE_OVER, mode="reflect")
    band = np.maximum(_STEADY_WITHIN * np.abs(smooth), noise)
    levels = [each for each in _level_stretches(smooth, band) if len(each) >= FEWEST_SAMPLES]
    settled = [
        _settled(each, [flow, *others]) for each in _joined(levels, flow, band) if not _is_ramp(each, flow, band)
    ]
    return [each for each in settled if len(each) >= FEWEST_SAMPLES]


def dropouts(flow: Signal) -> list[int]:
    """The samples in which a meter gives nothing for a moment, in the middle of a smooth flow."""
    lost = []
    for at in np.flatnonzero(flow == 0).tolist():
        before, after = flow[max(at - _SMOOTHED_OVER, 0) : at], flow[at + 1 : at + 1 + _SMOOTHED_OVER]
        others = np.concatenate([before, after])
        others = others[others > 0]
        # A counter that gives 0 or 1 pulse in a sample has only one other value, and its zeros are real.
        is_smooth = len(set(others)) > 1 and np.ptp(others) < np.median(others) / 3
        if is_smooth and len(others) >= 2 * _SMOOTHED_OVER - 2:
            lost.append(at)
    return lost


def _level_stretches(smooth: Signal, band: Signal) -> list[range]:
    """A stretch ends where the flow leaves the band around the stretch's mean."""
    stretches, start, total = [], 0, 0.0
    for at, (level, allowed) in enumerate(zip(smooth.tolist(), band.tolist(), strict=True)):
        if at > start and abs(level - total / (at - start)) > allowed + 1e-15:
            stretches.append(range(start, at))
            start, total = at, 0.0
        total += level
    return [*stretches, range(start, len(smooth))]


def _joined(stretches: list[range], flow: Signal, band: Signal) -> list[range]:
    """A short disturbance does not make one flow into two."""
    joined = stretches[:1]
    for stretch in stretches[1:]:
        last = joined[-1]
        is_near = abs(np.median(flow[stretch]) - np.median(flow[last])) <= np.median(band[stretch])
        if is_near and stretch.start - last.stop < FEWEST_SAMPLES and not _is_ramp(stretch, flow, band):
            joined[-1] = range(last.start, stretch.stop)
        else:
            joined.append(stretch)
    return joined


def _is_ramp(stretch: range, flow: Signal, band: Signal) -> bool:
    """Whether the flow changes within it by a whole band, or nearly as fast as it does from before it to after it."""
    third, length = len(stretch) // 3, len(stretch)
    change = (np.mean(flow[stretch[-third:]]) - np.mean(flow[stretch[:third]])) * 3 / 2
    if abs(change) > 1.5 * np.median(band[stretch]):
        return True
    before, after = flow[max(stretch.start - length, 0) : stretch.start], flow[stretch.stop : stretch.stop + length]
    if not (len(before) and len(after)):
        return False
    steps = np.mean(flow[stretch]) - np.mean(before), np.mean(after) - np.mean(flow[stretch])
    is_passing = steps[0] * steps[1] > 0 and min(map(abs, steps)) > np.median(band[stretch]) / 4
    return bool(is_passing and change / np.mean(steps) > 1 / 3)


def _settled(stretch: range, signals: list[Signal]) -> range:
    """Without the samples at each end that are not yet, or no longer, like those of the later half."""
    first, last = 0, len(stretch) - 1
    for signal in signals:
        values = signal[stretch]
        later = values[len(values) // 2 :]
        if np.isnan(later).all():
            continue
        level = np.nanmedian(later)
        spread = _SIGMA_PER_MAD * np.nanmedian(np.abs(later - level))
        alike = np.flatnonzero(np.abs(values - level) <= _SETTLED_WITHIN * spread)
        first, last = max(first, int(alike[0])), min(last, int(alike[-1]))
    return stretch[first : last + 1]
