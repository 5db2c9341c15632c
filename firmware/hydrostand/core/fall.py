"""Finds the fall in a recorded level, which may also hold a filling, a wait and a flat tail.

A point is a time and √H, as small integers. Over the fall they lie on one line.
"""

from hydrostand import const
from hydrostand.core.fixed import isqrt

FEWEST_POINTS = 4

_EDGE_PCT = const(15)  # of the fall, at either end; the line is first drawn through the rest
_IDLE_FROM_PCT = const(2)  # of the fall: an end that misses the line by less moves μ by under 0.2 %


def span_of(points: list[tuple[int, int]], doubt: int) -> tuple[int, int]:
    """The indexes of the fall's first and last points. `doubt` is a head's U, in the units of a squared root."""
    whole = 0, len(points) - 1
    peak, trough, top, bottom = _deepest_drop(points)
    edge = (top - bottom) * _EDGE_PCT // 100
    middle = [point for point in points[peak : trough + 1] if bottom + edge <= point[1] <= top - edge]
    count, origin = len(middle), middle[0][0] if middle else 0
    times, roots = sum(time - origin for time, _ in middle), sum(root for _, root in middle)
    spread = count * sum((time - origin) ** 2 for time, _ in middle) - times * times
    slope = count * sum((time - origin) * root for time, root in middle) - times * roots  # over the spread
    if spread <= 0 or slope >= 0:
        return whole

    def line(time: int) -> int:
        return (roots + slope * ((time - origin) * count - times) // spread) // count

    rests = (root - line(time) for time, root in middle)
    usual = max(
        4 * isqrt(sum(rest * rest for rest in rests) // max(count - 2, 1)), (top - bottom) * _IDLE_FROM_PCT // 100
    )

    def inner(end: int, step: int, level: int) -> int:
        """Where the line comes to the level at which that end rests, if it does rest."""
        miss, index = (line(points[end][0]) - points[end][1]) * step, end
        if miss <= max(usual, 3 * doubt // (2 * points[end][1] + 1)):
            return end
        while 0 <= index + step < len(points) and (line(points[index][0]) - level) * step > usual // 4:
            index += step
        # A line that only bends misses nearly as much there.
        return index if 2 * (line(points[index][0]) - points[index][1]) * step < miss else end

    first, last = inner(0, 1, top), inner(whole[1], -1, bottom)
    return (first, last) if last - first + 1 >= FEWEST_POINTS else whole


def _deepest_drop(points: list[tuple[int, int]]) -> tuple[int, int, int, int]:
    """Its two indexes and its two roots, through a median of three so that one stray point is neither."""
    best, peak, top = (0, 0, 0, 0), 0, 0
    for index, (_, root) in enumerate(points):
        if 0 < index < len(points) - 1:
            root = sorted((points[index - 1][1], root, points[index + 1][1]))[1]
        if root > top:
            peak, top = index, root
        if top - root > best[2] - best[3]:
            best = peak, index, top, root
    return best
