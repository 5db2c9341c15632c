"""Finds the fall in a recorded level, which may also hold a filling, a wait and a flat tail.

A point is a time and √H, as small integers. Over the fall they lie on one line.
"""

from hydrostand import const
from hydrostand.core.fixed import isqrt

FEWEST_POINTS = 4

_EDGE_PCT = const(15)  # The first line is fitted without this share of the fall at each end.
_IDLE_FROM_PCT = const(2)  # An end that misses the line by less than this share of the fall changes μ by under 0.2 %.


def span_of(points: list[tuple[int, int]], doubt: int) -> tuple[int, int]:
    """The indexes of the fall's first and last points. `doubt` is a head's U, in the units of √H squared."""
    whole = 0, len(points) - 1
    peak, trough, top, bottom = _deepest_drop(points)
    edge = (top - bottom) * _EDGE_PCT // 100
    middle = [point for point in points[peak : trough + 1] if bottom + edge <= point[1] <= top - edge]
    count, origin = len(middle), middle[0][0] if middle else 0
    times, roots = sum(time - origin for time, _ in middle), sum(root for _, root in middle)
    spread = count * sum((time - origin) ** 2 for time, _ in middle) - times * times
    # The real slope is this divided by `spread`.
    slope = count * sum((time - origin) * root for time, root in middle) - times * roots
    if spread <= 0 or slope >= 0:
        return whole

    def line(time: int) -> int:
        return (roots + slope * ((time - origin) * count - times) // spread) // count

    rests = (root - line(time) for time, root in middle)
    usual = max(
        4 * isqrt(sum(rest * rest for rest in rests) // max(count - 2, 1)), (top - bottom) * _IDLE_FROM_PCT // 100
    )

    def inner(end: int, step: int, level: int) -> int:
        """If the level is flat at this end, returns the index where the line reaches that level. Else returns `end`."""
        miss, index = (line(points[end][0]) - points[end][1]) * step, end
        if miss <= max(usual, 3 * doubt // (2 * points[end][1] + 1)):
            return end
        while 0 <= index + step < len(points) and (line(points[index][0]) - level) * step > usual // 4:
            index += step
        # If the fall is curved rather than flat at this end, the miss is nearly as large at `index`.
        return index if 2 * (line(points[index][0]) - points[index][1]) * step < miss else end

    first, last = inner(0, 1, top), inner(whole[1], -1, bottom)
    return (first, last) if last - first + 1 >= FEWEST_POINTS else whole


def _deepest_drop(points: list[tuple[int, int]]) -> tuple[int, int, int, int]:
    """The indexes of the drop's top and bottom, then √H at both. A median of three ignores a single outlier."""
    best, peak, top = (0, 0, 0, 0), 0, 0
    for index, (_, root) in enumerate(points):
        if 0 < index < len(points) - 1:
            root = sorted((points[index - 1][1], root, points[index + 1][1]))[1]
        if root > top:
            peak, top = index, root
        if top - root > best[2] - best[3]:
            best = peak, index, top, root
    return best
