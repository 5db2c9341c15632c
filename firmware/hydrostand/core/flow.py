"""Flow from a timed fill, or from a meter's pulses and its K-factor curve."""

from hydrostand import const
from hydrostand.core import formulas
from hydrostand.core.meter_curve import REACH_PCT, nanolitres_a_second
from hydrostand.core.value import MILLION, Value, ratio, stated

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from hydrostand.core.shapes import Stand

_UNKNOWN_WARMING_MK = const(5000)
_BEYOND_LIMIT_PCT = ratio(1, 2)
_MOST_BEND_PCT = const(1)  # A real meter's curve is taken to lie this close to the line between two of its points.
# With one calibration point, the factor is assumed to change by up to this share of the change in flow.
_SLOPE_OF_ONE_POINT = ratio(15, 100)


def fill_time(accuracy: dict[str, int], ms: int) -> Value:
    """The time between two presses, each early or late by up to `stopwatch_s`."""
    press = stated(accuracy["stopwatch_s"])
    return ratio(ms, 1000).within("stopwatch:start", press).within("stopwatch:stop", press)


def tank_volume(accuracy: dict[str, int], millilitres: int) -> Value:
    return ratio(millilitres, MILLION).within_pct("tank", stated(accuracy["tank_pct"]))


def frequency(timed: "Sequence[int]", name: str = "") -> Value:
    """`timed` is the pulses, the ms from first to last edge, and the ms by which the two may have been seen late."""
    pulses, ms, doubt = timed[:3]
    return ratio(pulses * 1000) // ratio(ms).within("timing:" + name, ratio(doubt, 2))


def _tank_factor(accuracy: dict[str, int], point: "Sequence[int]") -> Value:
    """The factor at a point, with the point's own errors merged into one input.

    The tank's error is left out, because all points share it.
    """
    pulses, ms, _, millilitres, fill_ms = point[:5]
    factor = frequency(point) * fill_time(accuracy, fill_ms) // ratio(millilitres, MILLION)
    return factor.merged("%d:%d" % (pulses, ms))  # the pulses and their time identify the point


def k_factor(accuracy: dict[str, int], point: "Sequence[int]") -> Value:
    """Pulses per m³ at a point of the curve: timed pulses as above, then the fill's mL and ms."""
    return _tank_factor(accuracy, point).within_pct("tank", stated(accuracy["tank_pct"]))


def metered(
    stand: "Stand",
    points: "Sequence[Sequence[int]] | None",
    timed: "Sequence[int]",
    millicelsius: "int | None" = None,
    formula_set: int = formulas.NEWEST,
) -> tuple[Value, list[str]]:
    """The flow and its flags. `points` are in order of frequency."""
    meter, hertz = stand["flow_meter"], frequency(timed)
    if points:
        on_curve = _with_linear_flow if formula_set >= formulas.THIRD else _with_linear_factor
        factor, covered = on_curve(stand["accuracy"], points, hertz)
        factor = factor.within_pct("tank", stated(stand["accuracy"]["tank_pct"])).merged("factor")
        if per_kelvin := stand["accuracy"].get("meter_pct_k"):
            factor = factor.within_pct("warming", stated(per_kelvin * _warming(points, hertz, millicelsius) // 1000))
        flags = [] if covered else ["meter_out_of_range"]
    else:
        factor, covered, flags = stated(meter["pulses_per_litre"] * 1000), False, ["meter_nominal"]
    flow = hertz // factor
    if covered:
        return flow.merged("flow"), flags
    if "range_l_min" in meter and not points:
        least, most = meter["range_l_min"]
        if not stated(least) < flow * 60_000 < stated(most):
            flags.append("meter_out_of_range")
    return flow.within_pct("flow", stated(meter["accuracy_pct"])).merged("flow"), flags


def _warming(points: "Sequence[Sequence[int]]", hertz: Value, now: "int | None") -> int:
    """How much the temperature has changed since the points in use were measured, in thousandths of a kelvin."""
    return max(
        abs(now - point[5]) if now is not None and len(point) > 5 else _UNKNOWN_WARMING_MK
        for point in _between(points, hertz)[:2]
    )


def _hertz(point: "Sequence[int]") -> Value:
    pulses, ms = point[:2]
    return ratio(pulses * 1000, ms)


def _plain_factor(point: "Sequence[int]") -> Value:
    pulses, ms, _, millilitres, fill_ms = point[:5]
    return ratio(pulses * fill_ms * MILLION, ms * millilitres)


def _factor_on_line(
    points: "Sequence[Sequence[int]]", hertz: Value, factor_at: "Callable[[Sequence[int]], Value]"
) -> Value:
    """The flow is taken as linear in the frequency. That is exact for a rotor which loses a fixed flow to friction."""
    if len(points) == 1:
        return factor_at(points[0])
    lowest, highest = _hertz(points[0]) * (100 - REACH_PCT) // 100, _hertz(points[-1]) * (100 + REACH_PCT) // 100
    hertz = min(max(Value(hertz.raw), lowest), highest)
    place = 1
    while place < len(points) - 1 and _hertz(points[place]) < hertz:
        place += 1
    low, high = _hertz(points[place - 1]), _hertz(points[place])
    start, end = low // factor_at(points[place - 1]), high // factor_at(points[place])
    return hertz // (start + (end - start) * ((hertz - low) // (high - low)))


def plain_flow(stand: "Stand", points: "Sequence[Sequence[int]] | None", timed: "Sequence[int]") -> Value:
    """The flow of `metered` without its uncertainty."""
    return ratio(nanolitres_a_second(stand, points, timed), MILLION * MILLION)


def _between(points: "Sequence[Sequence[int]]", hertz: Value) -> "tuple[Sequence[int], Sequence[int], Value]":
    """The points below and above `hertz`, and its position between them from 0 to 1.

    Outside the curve, both points are the nearest end.
    """
    below, low = points[0], None
    for point in points:
        high = _hertz(point)
        if high > hertz:
            return below, point, (Value(hertz.raw) - low) // (high - low) if low else Value(0)
        below, low = point, high
    return below, below, Value(0)


def _with_linear_flow(accuracy: dict[str, int], points: "Sequence[Sequence[int]]", hertz: Value) -> tuple[Value, bool]:
    """The factor at that frequency, and whether the curve reaches it."""
    factor = _factor_on_line(points, hertz, lambda point: _tank_factor(accuracy, point))
    end, above, share = _between(points, hertz)
    if end is not above:
        bend = abs(((_plain_factor(above) - _plain_factor(end)) * share * (-share + 1)).raw)
        return factor.within("flow", Value(min(bend, factor.raw * _MOST_BEND_PCT // 100))), True
    distance, reach = Value(abs((hertz * 100 // _hertz(end) - 100).raw)), ratio(REACH_PCT)
    limit = _BEYOND_LIMIT_PCT + (min(distance, reach) * _SLOPE_OF_ONE_POINT if len(points) == 1 else 0)
    return factor.within_pct("flow", limit), not distance > reach


def _with_linear_factor(
    accuracy: dict[str, int], points: "Sequence[Sequence[int]]", hertz: Value
) -> tuple[Value, bool]:
    """Like `_with_linear_flow`, for the first two sets of formulas."""
    end, above, share = _between(points, hertz)
    if end is not above:
        start = _tank_factor(accuracy, end)
        step = _tank_factor(accuracy, above) - start
        # The real curve is not straight between the points. The more they differ, the larger this error can be.
        return (start + step * share).within("flow", Value((step * share * (-share + 1)).raw)), True
    distance = abs((hertz * 100 // _hertz(end) - 100).raw)
    return _tank_factor(accuracy, end).within_pct("flow", _BEYOND_LIMIT_PCT), distance <= ratio(REACH_PCT).raw
