"""The mean of an element's results over several flows."""

from hydrostand import const
from hydrostand.core.fixed import isqrt
from hydrostand.core.result import WHOLE_SHARE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence


def mean_of(points: "Sequence[Sequence[int]]") -> tuple[int, int]:
    """The mean and its U. Each point is a value, its U and its `own_share`, and has the weight 1/U².

    A run's own errors average out. The rest, such as the bore's, are taken to be the same in every run.
    """
    scale = max(min(expanded for _, expanded, _ in points), 1) ** 2 << 30
    weights = total = shared = own_variance = 0
    for value, expanded, share in points:
        square = expanded * expanded
        weight = scale // (square or 1)
        weights += weight
        total += weight * value
        shared += weight * isqrt(square * (WHOLE_SHARE - share) // WHOLE_SHARE)
        own_variance += weight * weight * square * share // WHOLE_SHARE
    return total // weights, isqrt(shared * shared + own_variance) // weights


def disagree(points: list[tuple[int, int, int, int]]) -> bool:
    """Whether the values are too far apart to have one mean. Each point is as for `mean_of`, and then Re or Q."""
    return any(_are_apart(extreme, other) for extreme in (min(points), max(points)) for other in points)


def _are_apart(one: tuple[int, int, int, int], other: tuple[int, int, int, int]) -> bool:
    """A real coefficient may change by a quarter when the flow is doubled, and by a twentieth from day to day."""
    (value, _, _, place), (other_value, _, _, other_place) = one, other
    apart_pct = 100 * abs(place - other_place) // max(min(place, other_place), 1)
    margin = min(abs(value), abs(other_value)) * (20 + apart_pct) // 400
    for _, expanded, share, _ in (one, other):
        # At the same flow, shared errors shift both values equally. They count more as the flows differ.
        counted = 100 * share + (WHOLE_SHARE - share) * min(apart_pct, 100)
        margin += 2 * isqrt(expanded * expanded * counted // (100 * WHOLE_SHARE))
    return abs(value - other_value) > margin
