"""Reads the rise and the phase off a recorded water hammer."""

from hydrostand import const
from hydrostand.core.fixed import ONE, isqrt
from hydrostand.core.flags import Unavailable
from hydrostand.core.value import Value, ratio

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from hydrostand.core.result import Result

_CLEAR_OF_NOISE = 8  # a surge rises by at least this many standard deviations of the quiet part
_FEWEST_QUIET_SAMPLES = 4
_FEWEST_SAMPLES = 32
_FEWEST_PER_PHASE = 6
_MOST_PERIODS = 8
_MOST_SORTED = 128
_BLOCK_STEPS = const(24)
_LONG_TROUGH_PCT = const(112)  # A trough is long if it lasts more than this share of the pulse.
_TICKS = 16  # crossings are timed to this fraction of a sample


class Trace:
    """Evenly spaced samples. The gauge pressure is offset + sample·scale; `limits` are where they clip.

    `steady` is the pressure before the closure, if another gauge read it.
    """

    def __init__(
        self,
        samples: "Sequence[int]",
        period: Value,
        scale: Value,
        offset: Value,
        limits: tuple[int, int],
        steady: "Value | None" = None,
    ) -> None:
        self.steady = steady
        self.samples = samples
        self.period = period
        self.scale = scale
        self.offset = offset
        self.limits = limits


class _Curve:
    """The samples, filtered by a running median a sixth of a phase wide.

    The filter removes spikes and ringing, and does not move edges.
    """

    def __init__(self, samples: "Sequence[int]", phase: int) -> None:
        self.samples = samples
        self.count = len(samples)
        self.phase = phase
        self.step = max(phase // 24, 1)
        self._reach = min(self.step, self.count // 5)

    def at(self, index: int) -> int:
        """The median of five samples.

        It is called thousands of times, so it compares instead of calling min and max.
        """
        samples, step = self.samples, self._reach
        if not 2 * step <= index < self.count - 2 * step:
            index = min(max(index, 2 * step), self.count - 1 - 2 * step)
        a, b = samples[index - 2 * step], samples[index - step]
        c, d = samples[index + step], samples[index + 2 * step]
        if a > b:
            a, b = b, a
        if c > d:
            c, d = d, c
        # The smallest and the largest of these four cannot be the median of five.
        low, high, middle = a if a > c else c, b if b < d else d, samples[index]
        if low > high:
            low, high = high, low
        return low if middle < low else high if middle > high else middle

    def extremes(self, start: int, end: int) -> tuple[int, int]:
        low = high = self.at(start)
        samples, step, reach = self.samples, self.step, self._reach
        first, last, length = 2 * reach, self.count - 2 * reach, _BLOCK_STEPS * step
        for block in range(start, end, length):
            # If three of the five samples are between `low` and `high`, so is their median. It can then be skipped.
            if first <= block and block + length <= last:
                near = samples[block - reach : block + length + reach]
                if low <= min(near) and max(near) <= high:
                    continue
            for index in range(block, min(block + length, end), step):
                inside = first <= index < last and low <= samples[index] <= high
                if inside and low <= samples[index - reach] <= high and low <= samples[index + reach] <= high:
                    continue
                level = self.at(index)
                if level < low:
                    low = level
                elif level > high:
                    high = level
        return low, high

    def seek(self, index: int, direction: int, level: int, above: bool) -> int:
        """The nearest index in `direction` where the curve is above `level` (or not above it, if `above` is False).

        If there is none, it returns the index just past that end.
        """
        samples, reach = self.samples, self._reach
        first, last = 2 * reach, self.count - 2 * reach
        for stride in (direction * self.step, direction):
            origin = index
            while 0 <= index < self.count:
                # If three of the five samples are on the wrong side, so is their median.
                is_short = first <= index < last and (samples[index] > level) != above
                is_short = is_short and (samples[index - reach] > level) == (samples[index + reach] > level) != above
                if not is_short and (self.at(index) > level) == above:
                    break
                index += stride
            if index != origin:
                index += direction - stride
        return min(max(index, -1), self.count)

    def crossing(self, index: int, level: int) -> int:
        """The time, in ticks, at which the curve crosses `level` between the samples `index - 1` and `index`."""
        before, after = self.at(index - 1), self.at(index)
        part = (level - before) * _TICKS // (after - before) if after != before else 0
        return (index - 1) * _TICKS + min(max(part, 0), _TICKS)


def analyse(
    trace: Trace, expected_phase: Value, separation_pa: Value, result: "Result", is_of_first_release: bool = False
) -> "tuple[Value | None, Value | None]":
    """The rise in Pa and the phase in s. If the trace does not show one of them, it is None and a flag says why."""
    if len(trace.samples) < _FEWEST_SAMPLES:
        raise Unavailable("no_surge")
    curve = _Curve(trace.samples, (expected_phase // trace.period).raw // ONE)
    if curve.phase < _FEWEST_PER_PHASE:
        raise Unavailable("out_of_range")
    lowest, highest = curve.extremes(0, curve.count)
    base, noise, start, end = _first_pulse(curve, highest)
    level = base.raw // ONE
    _, peak = curve.extremes(start, end)
    height = peak - level
    foot = curve.seek(start, -1, level + height // 20, False)
    shoulder = curve.seek(start, 1, level + height * 4 // 5, True)
    slow = (shoulder - foot - 1) * 3 >= curve.phase * 2
    # A level that rises and stays is a change of pressure, not a wave.
    stays = end == curve.count and (slow or end - start > 4 * curve.phase)
    if height < _CLEAR_OF_NOISE * noise or (end - start) * 4 < curve.phase or stays:
        raise Unavailable("no_surge")

    trough = None if is_of_first_release else _long_trough(curve, max(foot, 0), end, level, height, noise)
    separated = trough is not None or trace.offset + trace.scale * lowest < separation_pa
    floor, ceiling = trace.limits
    clipped = peak >= ceiling
    result.flag("slow_closure", slow)
    result.flag("column_separation", separated)
    result.flag("clipped", clipped or (lowest <= floor and not separated))

    top = _pointed_peak(curve, start, end, height, noise) if slow else _plateau(curve, start, end, level)
    height = top.raw // ONE - level
    # While a slow cock is still closing, the pressure does not yet oscillate freely.
    falls = _falls(curve, start, level, max(height // 8, 3 * noise), 1 if slow else 0)
    if trough is not None:  # it may be too shallow to count as a fall
        falls = [curve.crossing(trough, level)]
    phase = None
    if len(falls) > 1 and not separated:
        phase = ratio(falls[-1] - falls[0], 2 * _TICKS * (len(falls) - 1))
        phase = phase.within("timing", ratio(curve.step + 1, 2 * (len(falls) - 1)))
    elif falls and not (slow or clipped):
        # Time only the first pulse, which ends before the water column can separate.
        half = level + height // 2
        phase = ratio(falls[0] - curve.crossing(curve.seek(max(foot, 0), 1, half, True), half), _TICKS)
        phase = phase.within("timing", ratio(shoulder - foot + 8, 8))
    else:
        result.flag("missing_reading", not (slow or clipped))
    rise = trace.offset + top * trace.scale - trace.steady if trace.steady else (top - base) * trace.scale
    return None if clipped else rise, phase and phase * trace.period


def _long_trough(curve: _Curve, foot: int, end: int, level: int, height: int, noise: int) -> "int | None":
    """Where the first trough begins, if it is flat and longer than the pulse.

    That shows column separation: without it, the trough and the pulse are equally long.
    """
    rise, fall = curve.seek(foot, 1, level + height // 2, True), curve.seek(end - 1, 1, level, False)
    back = curve.seek(min(curve.seek(fall, 1, level + height // 8, True), curve.count - 1), -1, level, False) + 1
    if fall == curve.count or (back - fall - 2) * 100 <= (fall - rise) * _LONG_TROUGH_PCT:
        return None
    quarter = (back - fall) // 4
    low, high = curve.extremes(fall + quarter, back - quarter)
    return fall if (high - low) * 5 < height and high < level - noise else None


def _first_pulse(curve: _Curve, highest: int) -> tuple[Value, int, int, int]:
    """Returns the level before the pulse, the noise there, the pulse's first index and the index after its last."""
    first = curve.at(0)
    # The threshold is a third, because a collapsing cavity can give a peak far higher than the first pulse.
    start = curve.seek(0, 1, first + (highest - first) // 3, True)
    foot = curve.seek(start, -1, first + (highest - first) // 20, False)
    # The pressure rises slowly while the cock begins to close, so end the quiet part well before the rise.
    quiet = foot - min(max(2 * (start - foot), curve.phase), foot // 2)
    if start == curve.count or quiet < _FEWEST_QUIET_SAMPLES:
        raise Unavailable("no_surge")
    base, noise = _steady_level(curve.samples, 0, quiet, "scatter:before")
    level = base.raw // ONE
    return base, noise, start, max(curve.seek(start, 1, level + (highest - level) // 6, False), start + 1)


def _plateau(curve: _Curve, start: int, end: int, level: int) -> Value:
    """The mean of the middle half of the pulse's top. Its slope counts as uncertainty."""
    samples = curve.samples
    floor = level + (_quantile(samples, start, end, 3) - level) * 9 // 10
    first, last = curve.seek(start, 1, floor, True), curve.seek(end - 1, -1, floor, True)
    if first <= last:
        start, end = first, last + 1
    quarter = (end - start) // 4
    start, middle, end = start + quarter, (start + end) // 2, end - quarter
    top, _ = _steady_level(samples, start, end, "scatter:top")
    if middle == start:
        return top
    slope = _quantile(samples, middle, end, 2) - _quantile(samples, start, middle, 2)
    return top.within("scatter:slope", ratio(slope))


def _pointed_peak(curve: _Curve, start: int, end: int, height: int, noise: int) -> Value:
    """A slow closure leaves a pointed pulse, whose tip the wide median would cut off."""
    samples, step = curve.samples, max(curve.phase // 100, 1)
    climb = height * step // curve.phase
    top = curve.at(start)
    for index in range(max(start, step), min(end, curve.count - step)):
        near = _median(samples[index - step], samples[index], samples[index + step])
        # Limit each sample by its neighbours, so that a spike is not taken for the peak.
        top = max(top, min(samples[index], near + climb, curve.at(index) + height // 6))
    return ratio(top).within("scatter:top", ratio(3 * noise + climb))


def _falls(curve: _Curve, start: int, level: int, band: int, skipped: int) -> list[int]:
    """The times, in ticks, at which the pressure falls through its old level. It stops when they become uneven."""
    falls: list[int] = []
    while start < curve.count and len(falls) <= _MOST_PERIODS:
        low = curve.seek(start, 1, level - band, False)
        if low == curve.count:
            break
        fall = curve.crossing(curve.seek(low, -1, level, True) + 1, level)
        if len(falls) > 1 and abs(fall - falls[-1] - falls[1] + falls[0]) * 5 > falls[1] - falls[0]:
            break
        if skipped:
            skipped -= 1
        else:
            falls.append(fall)
        start = curve.seek(low, 1, level + band, True)
    return falls


def _median(a: int, b: int, c: int) -> int:
    return max(min(a, b), min(max(a, b), c))


def _quantile(samples: "Sequence[int]", start: int, end: int, quarters: int) -> int:
    """A long span is searched by bisection, which needs no sorted copy."""
    span = samples[start:end]
    if end - start <= _MOST_SORTED:
        return sorted(span)[(quarters * (end - start) - 1) // 4]
    low, high = min(span), max(span)
    while low < high:
        middle, under = (low + high) >> 1, 0
        for sample in span:
            if sample <= middle:
                under += 4
        if under >= quarters * (end - start):
            high = middle
        else:
            low = middle + 1
    return low


def _steady_level(samples: "Sequence[int]", start: int, end: int, name: str) -> tuple[Value, int]:
    """The mean with spikes clipped, and the standard deviation of a sample."""
    lower, upper = _quantile(samples, start, end, 1), _quantile(samples, start, end, 3)
    noise = (upper - lower) * 3 // 4 + 1
    low, high = lower - 2 * noise, upper + 2 * noise
    total = 0
    for sample in samples[start:end]:
        total += low if sample < low else high if sample > high else sample
    return ratio(total, end - start).scattered(name, ratio(noise, isqrt(end - start))), noise
