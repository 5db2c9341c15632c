"""Outflow through an orifice or a nozzle, at a steady or a falling head."""

from hydrostand import const
from hydrostand.core import fall, formulas
from hydrostand.core.fixed import BITS, ONE
from hydrostand.core.flags import Unavailable
from hydrostand.core.kinds import KINDS
from hydrostand.core.outlet_handbook import COEFFICIENTS
from hydrostand.core.readings import area_of, needed
from hydrostand.core.statistics import student
from hydrostand.core.value import Value, ratio, stated, stated_mm
from hydrostand.core.water import TWO_G

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.readings import Readings
    from hydrostand.core.result import Result
    from hydrostand.core.shapes import Element

KEYS, BESIDE = KINDS["outlet"].quantities, KINDS["outlet"].beside

_POOR_LINE = const(200)  # A fit is poor if it leaves more than 1/200 of the variance unexplained: r² under 0.995.
_TABLE_FROM_RE = const(10_000)


def reduce(element: "Element", readings: "Readings", result: "Result") -> None:
    values, bore = result.values, readings.bore(element)
    axis = readings.length("axis", element["axis_mm"])
    if readings.series:
        mu, head = _falling_head(element, readings, result, bore, axis)
    else:
        head = _above(needed(readings.head(element["taps"][0])), axis)
        mu = readings.moving_flow() // (area_of(bore) * (head * TWO_G).sqrt())
    values["H"], values["mu"] = head, mu
    reach = readings.reading("x")
    result.flag("missing_reading", bool(reach) and "drop_mm" not in element)
    if reach and "drop_mm" in element:
        if not reach > 0:
            raise Unavailable("impossible_result")
        values["phi"] = phi = reach // ((readings.length("drop", element["drop_mm"]) * head).sqrt() * 2)
        values["epsilon"] = mu // phi
        values["xi"] = ratio(1) // phi.squared() - 1
    for key in ("mu", "phi", "epsilon"):
        # The limit is 1.5 U. With U alone, a nozzle whose true ε is 1 would be flagged in one run of forty.
        result.flag("impossible_result", key in values and values[key].raw - ONE > values[key].expanded() * 3 // 2)
    if element["shape"] == "cylinder":
        values["vacuum"] = head * ratio(3, 4)
    if readings.temperature:
        values["Re"] = readings.water.reynolds((head * TWO_G).sqrt(), bore)
    else:
        result.flag("no_temperature")
    _add_handbook(element, readings, result, bore)


def _above(level: Value, axis: Value) -> Value:
    head = level - axis
    if not _is_clear(head):
        raise Unavailable("head_below_axis")
    return head


def _is_clear(head: Value) -> bool:
    return head.raw > head.expanded()


def _add_handbook(element: "Element", readings: "Readings", result: "Result", bore: Value) -> None:
    values = result.values
    mu, phi, epsilon = COEFFICIENTS[element["shape"]]
    reference, reynolds = ratio(mu, 1000), values.get("Re")
    holds = not (reynolds and reynolds < _TABLE_FROM_RE)
    if "reference" in element:
        reference, holds = stated(element["reference"]), True
    elif element["shape"] == "cylinder" and "length_mm" in element and reynolds:
        reference = ratio(1) // (stated_mm(element["length_mm"]) * 58 // (reynolds * bore) + ratio(123, 100))
        bores = ratio(element["length_mm"], element["bore_mm"][0])
        holds = not (reynolds < 100 or reynolds > 150_000 or bores < 2 or bores > 5)
    result.compare(values["mu"], reference, readings.spread(element, 10 if element["shape"] == "diverging" else 5))
    result.flag("handbook_out_of_range", not (holds or readings.is_of_first_release))
    if phi:
        values["phi_reference"], values["epsilon_reference"] = ratio(phi, 1000), ratio(epsilon, 1000)
        values["xi_reference"] = ratio(1000, phi).squared() - 1


def _correlation(points: list[tuple[int, int]], slope: int) -> tuple[int, int]:
    """Allows for a sloshing level, which stays on one side of the fitted line for seconds.

    Returns the factor by which this widens the slope's variance, in thousandths, and the degrees of freedom.
    """
    count, rests = len(points), [root - (slope * time >> 16) for time, root in points]
    mean = sum(rests) // count
    squares = sum((rest - mean) ** 2 for rest in rests)
    r = 1000 * sum((one - mean) * (other - mean) for one, other in zip(rests, rests[1:])) // (squares or 1)
    r = min(max(r + (2000 + 4 * r) // count, 0), 900)  # fitting the line makes r look too small
    return 1000 * (1000 + r) // (1000 - r), max((count - 2) * (1000_000 - r * r) // (1000_000 + r * r), 2)


class _Sums:
    """The sums for a least-squares line of √H against time.

    It uses the points `first` to `last` of those above the axis.
    """

    def __init__(self, readings: "Readings", axis: Value, first: int = 0, last: int = -1) -> None:
        self.times = self.time_squares = self.root_squares = self.doubt = self.left_out = 0
        self.roots = self.products = self.began = self.ended = ratio(0)
        self.points: list[tuple[int, int]] = []
        index = -1
        for time, level in readings.series() if readings.series else ():
            head = level - axis
            if not _is_clear(head):
                if readings.is_of_first_release:
                    raise Unavailable("head_below_axis")
                self.left_out += 1
                continue
            index += 1
            if index < first or 0 <= last < index:
                self.left_out += 1
                continue
            root, self.doubt = head.sqrt(), head.expanded()
            self.began, self.ended = self.began if self.points else time, time
            self.points.append((time.raw >> 48, root.raw >> 36))
            self.times += time.raw
            self.time_squares += time.raw * time.raw
            self.root_squares += root.raw * root.raw
            self.roots += root
            self.products += root * time


def _sums_of_the_fall(readings: "Readings", axis: Value) -> _Sums:
    sums = _Sums(readings, axis)
    if len(sums.points) < fall.FEWEST_POINTS:
        raise Unavailable("head_below_axis" if sums.left_out else "missing_reading")
    if readings.is_of_first_release:
        return sums
    first, last = fall.span_of(sums.points, sums.doubt >> 8)
    return sums if last - first + 1 == len(sums.points) else _Sums(readings, axis, first, last)


def _falling_head(
    element: "Element", readings: "Readings", result: "Result", bore: Value, axis: Value
) -> tuple[Value, Value]:
    """μ from the least-squares slope of √H against time, and the head half-way down."""
    if "tank_area_cm2" not in element:
        raise Unavailable("missing_reading")
    sums = _sums_of_the_fall(readings, axis)
    count, times, roots = len(sums.points), sums.times, sums.roots
    time_spread = count * sums.time_squares - times * times
    if time_spread <= 0:
        raise Unavailable("missing_reading")
    slope = (sums.products * count - roots * Value(times)) // Value(time_spread >> BITS)
    unexplained = ((count * sums.root_squares - roots.raw * roots.raw) << 2 * BITS) // time_spread - slope.raw**2
    is_correlated = readings.series_is_correlated
    widening, freedom = _correlation(sums.points, slope.raw >> 36) if is_correlated else (1000, count - 2)
    slope = slope.scattered("scatter", Value(student(max(unexplained, 0) // (count - 2) * widening // 1000, freedom)))
    if -slope.raw <= slope.expanded():
        raise Unavailable("no_flow" if readings.is_by_hand or readings.formulas < formulas.THIRD else "level_steady")
    result.flag("poor_line", unexplained * _POOR_LINE > slope.raw**2 and not readings.is_of_first_release)
    if sums.left_out:
        result.values["fit_from"], result.values["fit_to"] = sums.began, sums.ended
    tank = (stated(element["tank_area_cm2"]) // 10_000).within_pct("tank:area", readings.limit("tank_pct"))
    return slope * tank * -2 // (area_of(bore) * TWO_G.sqrt()), (roots // count).squared()
