"""Flow from a timed fill, or from a meter's pulses and its K-factor curve."""

from hydrostand import const
from hydrostand.core.value import MILLION, Value, ratio, stated

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

_REACH_PCT = const(15)  # the curve is trusted this far beyond its end points
_BEYOND_LIMIT_PCT = ratio(1, 2)


def fill_time(accuracy: dict[str, int], ms: int) -> Value:
    """The time between two presses, each early or late by up to `stopwatch_s`."""
    press = stated(accuracy["stopwatch_s"])
    return ratio(ms, 1000).within("stopwatch:start", press).within("stopwatch:stop", press)


def tank_volume(accuracy: dict[str, int], millilitres: int) -> Value:
    return ratio(millilitres, MILLION).within_pct("tank", stated(accuracy["tank_pct"]))


def frequency(timed: "Sequence[int]", name: str = "") -> Value:
    """`timed` is the pulses, the ms from first to last edge, and the ms by which the two may have been seen late."""
    return ratio(timed[0] * 1000) // ratio(timed[1]).within("timing:" + name, ratio(timed[2], 2))


def _tank_factor(accuracy: dict[str, int], point: "Sequence[int]") -> Value:
    """With all that is this point's own as one input. The tank's error is common to the points."""
    factor = frequency(point) * fill_time(accuracy, point[4]) // ratio(point[3], MILLION)
    return factor.merged("%d:%d" % (point[0], point[1]))  # only its frequency tells a point from the others


def k_factor(accuracy: dict[str, int], point: "Sequence[int]") -> Value:
    """Pulses per m³ at a point of the curve: timed pulses as above, then the fill's mL and ms."""
    return _tank_factor(accuracy, point).within_pct("tank", stated(accuracy["tank_pct"]))


def metered(
    stand: "dict[str, Any]", points: "list[list[int]] | None", timed: "Sequence[int]"
) -> tuple[Value, list[str]]:
    """The flow and its flags. `points` are in order of frequency."""
    meter, hertz = stand["flow_meter"], frequency(timed)
    if points:
        factor, covered = _on_curve(stand["accuracy"], points, hertz)
        factor = factor.within_pct("tank", stated(stand["accuracy"]["tank_pct"])).merged("factor")
        flags = [] if covered else ["meter_out_of_range"]
    else:
        factor, covered, flags = stated(meter["pulses_per_litre"] * 1000), False, ["meter_nominal"]
    flow = hertz // factor
    if covered:
        return flow.merged("flow"), flags
    rated = meter.get("range_l_min")
    if rated and not points and not stated(rated[0]) < flow * 60_000 < stated(rated[1]):
        flags.append("meter_out_of_range")
    return flow.within_pct("flow", stated(meter["accuracy_pct"])).merged("flow"), flags


def _on_curve(accuracy: dict[str, int], points: list[list[int]], hertz: Value) -> tuple[Value, bool]:
    below = above = None
    for point in points:
        if ratio(point[0] * 1000, point[1]) > hertz:
            above = point
            break
        below = point
    if below and above:
        low, high = ratio(below[0] * 1000, below[1]), ratio(above[0] * 1000, above[1])
        share = (Value(hertz.raw) - low) // (high - low)
        start = _tank_factor(accuracy, below)
        step = _tank_factor(accuracy, above) - start
        # A straight line cuts the corner of a curve, the more so the further the points differ.
        return (start + step * share).within("flow", Value((step * share * (-share + 1)).raw)), True
    end = points[-1] if below else points[0]
    distance = abs((hertz * end[1] // (end[0] * 10) - 100).raw)
    return _tank_factor(accuracy, end).within_pct("flow", _BEYOND_LIMIT_PCT), distance <= ratio(_REACH_PCT).raw
