"""Finds a tap that reads wrongly, from the losses of the elements on either side of it.

A loss grows nearly as the square of the flow, and the error of a tap does not. The error makes one neighbour's loss
too large, and the other's too small by as much. But a real coefficient also changes with Re, so one element that
changes a little proves nothing.
"""

from hydrostand import const
from hydrostand.core.fixed import isqrt

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Loss, Terms

# When the flow is halved, a real coefficient may rise by 25 %, or fall by 10 %.
_RISE_PCT = const(25)
_FALL_PCT = const(20)
_WIDER_IF_NOT_TURBULENT = const(4)  # In laminar flow a coefficient goes as 1/Re.
_WIDER_IF_ALONE_PCT = const(250)  # This is for a change that no neighbour confirms.


class Change:
    """How much larger a loss is than another loss of the same element predicts, in hundredths of a millimetre."""

    def __init__(self, now: "Loss", other: "Loss", margin_pct: int = 100) -> None:
        flow, flow_u, place, loss, loss_u, is_turbulent = now
        other_flow, other_flow_u, other_place, other_loss, other_loss_u, other_is_turbulent = other
        expected, expected_u = (size * flow * flow // (other_flow * other_flow) for size in (other_loss, other_loss_u))
        self.excess, size = loss - expected, abs(expected)
        by_flows = (2 * size * flow_u // flow) ** 2 + (2 * size * other_flow_u // other_flow) ** 2
        self._margin = isqrt(loss_u * loss_u + expected_u * expected_u + by_flows) * margin_pct // 100
        size *= abs(place - other_place) * (1 if is_turbulent and other_is_turbulent else _WIDER_IF_NOT_TURBULENT)
        rise = size * _RISE_PCT // (100 * min(place, other_place))
        fall = size * _FALL_PCT // (100 * max(place, other_place))
        self._natural_more, self._natural_less = (rise, fall) if place < other_place else (fall, rise)

    def errors(self, natural_pct: int = 100) -> tuple[int, int]:
        """The smallest and largest error that could explain the change, allowing `natural_pct` of the effect of Re."""
        least = self.excess - self._margin - self._natural_more * natural_pct // 100
        return least, self.excess + self._margin + self._natural_less * natural_pct // 100

    def direction(self, natural_pct: int = 100) -> int:
        """It is 1 if the loss is too large, -1 if it is too small, and 0 if it needs no error to explain it."""
        least, most = self.errors(natural_pct)
        return 1 if least > 0 else -1 if most < 0 else 0


def on_record(points: "list[Loss]", now: "Loss") -> "Loss":
    """The recorded loss at the Re of `now`. Beyond the ends of the record, it is the nearest point."""
    flow, _, place, _, _, _ = now
    below = points[0]
    for above in points:
        (low_flow, _, low_place, low_loss, low_u, is_turbulent), (_, _, high_place, _, _, _) = below, above
        if high_place >= place:
            if low_place >= place or not is_turbulent:  # A line through the transition would be far off.
                return below if place - low_place < high_place - place else above
            high_flow, high_flow_u, _, high_loss, high_u, _ = above
            low, high = low_loss * flow * flow // low_flow**2, high_loss * flow * flow // high_flow**2
            gone, span = place - low_place, high_place - low_place
            loss, loss_u = low + (high - low) * gone // span, low_u + (high_u - low_u) * gone // span
            return flow, high_flow_u * flow // high_flow, place, loss, loss_u, is_turbulent
        below = above
    return below


def suspects(changes: "list[tuple[Terms, Change]]") -> list[list[int]]:
    """Each change comes with the sensors that its loss is read from.

    Returns lists of sensors, in each of which one is bad.
    """
    uses: dict[int, list[tuple[int, Change]]] = {}
    for terms, change in changes:
        for sensor, weight in terms:
            if weight:
                uses.setdefault(sensor, []).append((weight, change))
    confirmed = [sensor for sensor in sorted(uses) if _is_confirmed(uses[sensor])]
    explained = [change for sensor in confirmed for _, change in uses[sensor]]
    found = [[sensor] for sensor in confirmed]
    for terms, change in changes:
        if change not in explained and change.direction(_WIDER_IF_ALONE_PCT):
            possible = [sensor for sensor, weight in terms if weight and _could_explain(uses[sensor])]
            found += [possible] if possible else []
    return found


def _is_confirmed(uses: list[tuple[int, Change]]) -> bool:
    """All the sensor's elements have moved as its error would move them.

    Either each has moved further than Re can explain, or one has and the same error fits the others.
    """
    directions = {change.direction(0) * (1 if weight > 0 else -1) for weight, change in uses}
    if len(uses) < 2 or directions not in ({1}, {-1}):
        return False
    beyond_re = [change.direction() for _, change in uses]
    return all(beyond_re) or (any(beyond_re) and _could_explain(uses))


def _could_explain(uses: list[tuple[int, Change]]) -> bool:
    """Whether a single error of this sensor can explain the changes of all its elements."""
    spans = [sorted(error // weight for error in change.errors()) for weight, change in uses]
    return max(least for least, _ in spans) <= min(most for _, most in spans)
