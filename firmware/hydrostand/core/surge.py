"""Reads the rise and the phase off a recorded water hammer."""

from hydrostand.core.fixed import isqrt
from hydrostand.core.flags import Unavailable
from hydrostand.core.value import Value, ratio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from hydrostand.core.result import Result

_CLEAR_OF_NOISE = 10  # a surge rises by at least this many mean deviations of the quiet part
_FEWEST_QUIET_SAMPLES = 8
_MOST_PERIODS = 8


class Trace:
    """Evenly spaced samples. The gauge pressure is offset + sample·scale; `limits` are where they clip."""

    def __init__(
        self, samples: "Sequence[int]", period: Value, scale: Value, offset: Value, limits: tuple[int, int]
    ) -> None:
        self.samples = samples
        self.period = period
        self.scale = scale
        self.offset = offset
        self.limits = limits


def analyse(
    trace: Trace, expected_phase: Value, separation_pa: Value, result: "Result"
) -> "tuple[Value | None, Value | None]":
    """The rise in Pa and the phase in s. Either is None where the trace cannot tell, and a flag says why."""
    samples = trace.samples
    if len(samples) < 4 * _FEWEST_QUIET_SAMPLES:
        raise Unavailable("no_surge")
    phase_samples = max(expected_phase.raw // trace.period.raw, 1)
    base, noise, top, start, end = _first_pulse(samples, phase_samples)
    level = base.raw // ratio(1).raw
    height = top - level
    foot = _last_below(samples, start, level + height // 10)
    shoulder = _next_above(samples, start, level + height * 9 // 10)
    slow = (shoulder - foot) * 10 >= phase_samples * 7
    result.flag("slow_closure", slow)

    lowest = _low_level(samples, max(phase_samples // 8, 1))
    separated = trace.offset + trace.scale * lowest < separation_pa
    result.flag("column_separation", separated)
    clipped = top >= trace.limits[1]
    result.flag("clipped", clipped or (lowest <= trace.limits[0] and not separated))

    rise = None
    if not clipped:
        rise = (_plateau(samples, shoulder, end, level + height * 8 // 10, top, noise) - base) * trace.scale
    falls = _falling_crossings(samples, start, level, max(height // 8, 3 * noise))
    phase = None
    if len(falls) > 1 and not separated:
        phase = ratio(falls[-1] - falls[0], 2 * (len(falls) - 1))
        phase = phase.within("timing", ratio(1, len(falls) - 1))
    elif falls and not (slow or clipped):
        # The first pulse alone: it ends before the column can part.
        phase = ratio(falls[0] - start).within("timing", ratio(shoulder - foot + 4, 4))
    else:
        result.flag("missing_reading", not (slow or clipped))
    return rise, phase and phase * trace.period


def _mean(samples: "Sequence[int]", start: int, end: int) -> Value:
    total = 0
    for index in range(start, end):
        total += samples[index]
    return ratio(total, end - start)


def _level(samples: "Sequence[int]", start: int, end: int) -> int:
    return _mean(samples, start, end).raw // ratio(1).raw


def _middle(samples: "Sequence[int]", index: int) -> int:
    """The median of a sample and the two before it, which no lone spike can move."""
    a, b, c = samples[index - 2], samples[index - 1], samples[index]
    return max(min(a, b), min(max(a, b), c))


def _next_above(samples: "Sequence[int]", index: int, level: int) -> int:
    while index < len(samples) - 1 and _middle(samples, index + 1) < level:
        index += 1
    return index


def _last_below(samples: "Sequence[int]", index: int, level: int) -> int:
    while index and samples[index] > level:
        index -= 1
    return index


def _first_pulse(samples: "Sequence[int]", phase_samples: int) -> tuple[Value, int, int, int, int]:
    """The level before it, the noise there, its top, and where it passes half height going up and down."""
    first = _level(samples, 0, _FEWEST_QUIET_SAMPLES)
    highest = max(_middle(samples, index) for index in range(2, len(samples)))
    # A third, because a collapsing cavity can strike far higher than the first pulse.
    start = _next_above(samples, 1, first + (highest - first) // 3)
    foot = _last_below(samples, start, first + (highest - first) // 20)
    quiet = foot - min(start - foot, foot // 2)
    if quiet < _FEWEST_QUIET_SAMPLES // 2:
        raise Unavailable("no_surge")
    base = _mean(samples, 0, quiet)
    level = base.raw // ratio(1).raw
    noise = sum(abs(samples[index] - level) for index in range(quiet)) // quiet + 1
    end = start + 1
    while end < len(samples) and _middle(samples, end) > level + (highest - first) // 6:
        end += 1
    top = max(_middle(samples, index) for index in range(start, min(end + 1, len(samples))))
    if top - level < _CLEAR_OF_NOISE * noise or (end - start) * 4 < phase_samples:
        raise Unavailable("no_surge")
    base = base.scattered("scatter:before", ratio(noise * 5, 4 * isqrt(quiet)))
    return base, noise, top, _next_above(samples, max(foot, 1), (level + top) // 2), end


def _plateau(samples: "Sequence[int]", start: int, end: int, floor: int, top: int, noise: int) -> Value:
    """The mean of the middle half of the pulse's top. Its slope counts as uncertainty."""
    end = _top_end(samples, end, start, floor)
    quarter = (end - start) // 4
    if quarter < 1:
        return ratio(top).within("scatter:top", ratio(3 * noise))
    start, middle, end = start + quarter, (start + end) // 2, end - quarter
    level = _mean(samples, start, end).scattered("scatter:top", ratio(noise * 5, 4 * isqrt(end - start)))
    return level.within("scatter:slope", _mean(samples, middle, end) - _mean(samples, start, middle))


def _top_end(samples: "Sequence[int]", end: int, start: int, floor: int) -> int:
    while end > start and samples[end - 1] < floor:
        end -= 1
    return end


def _low_level(samples: "Sequence[int]", width: int) -> int:
    """The lowest mean of `width` samples."""
    total = lowest = sum(samples[index] for index in range(min(width, len(samples))))
    for index in range(width, len(samples)):
        total += samples[index] - samples[index - width]
        if total < lowest:
            lowest = total
    return lowest // min(width, len(samples))


def _falling_crossings(samples: "Sequence[int]", start: int, level: int, band: int) -> list[int]:
    """Where the pressure falls through its old level, for as long as that recurs evenly."""
    falls: list[int] = []
    high, last_above = True, start
    for index in range(start, len(samples)):
        sample = samples[index]
        if high and sample >= level:
            last_above = index
        elif high and _middle(samples, index) < level - band:
            if len(falls) > 1:
                period = falls[1] - falls[0]
                if len(falls) > _MOST_PERIODS or abs(last_above + 1 - falls[-1] - period) * 5 > period:
                    break
            falls.append(last_above + 1)
            high = False
        elif not high and sample > level + band and _middle(samples, index) > level + band:
            high, last_above = True, index
    return falls
