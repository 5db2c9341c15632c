"""Friction in a straight pipe."""

from hydrostand import const
from hydrostand.core import friction
from hydrostand.core.kinds import KINDS
from hydrostand.core.value import Value, ratio, stated_mm
from hydrostand.core.water import TWO_G

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.readings import Readings
    from hydrostand.core.result import Result
    from hydrostand.core.shapes import Element

KEYS, BESIDE = KINDS["pipe"].quantities, KINDS["pipe"].beside

_SPREAD_PCT = const(15)
_SMOOTH_UP_TO = const(20)  # Re·Δ/d
_ROUGH_FROM = const(500)
_BLASIUS_UP_TO = const(100_000)


def reduce(element: "Element", readings: "Readings", result: "Result") -> None:
    values, bore = result.values, readings.bore(element)
    values["v"] = v = readings.velocity(bore)
    values["dh"] = dh = readings.at_taps(readings.drop(*element["taps"]), *(Value(v.raw).squared() // TWO_G,) * 2)
    length = readings.length("pipe", element["length_mm"])
    values["lambda"] = factor = dh * TWO_G * bore // (length * v.squared())
    result.check_loss(factor)
    values["Re"] = reynolds = readings.water.reynolds(v, bore)
    result.labels["zone"] = zone = friction.regime(reynolds)
    given = stated_mm(element.get("roughness_mm", 0)) // bore
    if zone == "laminar" or "roughness_mm" in element:
        result.compare(factor, friction.darcy(reynolds, given), readings.spread(element, _SPREAD_PCT))
        beyond = zone == "transitional" or (zone == "turbulent" and given * 20 > 1)  # where Moody's chart ends
        result.flag("handbook_out_of_range", beyond and not readings.is_of_first_release)
    if zone == "laminar":
        result.flag("no_roughness")
        return
    _add_comparisons(values, reynolds, given)
    relative = _add_roughness(result, factor, reynolds, bore)
    # The roughness would be more than half of the bore.
    result.flag("impossible_result", relative * 2 > 1 and not readings.is_of_first_release)
    if zone == "turbulent":
        limit = reynolds * relative
        zone = "rough" if limit > _ROUGH_FROM else "mixed" if limit > _SMOOTH_UP_TO else "smooth"
        result.labels["zone"] = zone


def _add_comparisons(values: dict[str, Value], reynolds: Value, relative_roughness: Value) -> None:
    if not reynolds > _BLASIUS_UP_TO:
        values["lambda_blasius"] = ratio(316, 1000) // reynolds.sqrt().sqrt()
    values["lambda_konakov"] = ratio(1) // (reynolds.lg() * ratio(18, 10) - ratio(3, 2)).squared()
    if relative_roughness > 0:
        values["lambda_nikuradse"] = ratio(1) // (ratio(114, 100) - relative_roughness.lg() * 2).squared()


def _add_roughness(result: "Result", factor: Value, reynolds: Value, bore: Value) -> Value:
    """Returns Δ/d, or zero where the pipe shows no roughness."""
    relative = ratio(0)
    if factor > 0:
        root = factor.sqrt()
        exponent = ratio(-1, 2) // root
        relative = (exponent.exp10() - friction.COLEBROOK_SMOOTH // (reynolds * root)) * friction.COLEBROOK_ROUGH
        result.values["roughness_quadratic"] = bore * (exponent + ratio(57, 100)).exp10()
        result.flag("roughness_overstated", reynolds * relative < _ROUGH_FROM)
    if not relative > 0:
        result.flag("no_roughness")
        return ratio(0)
    result.values["roughness"] = relative * bore
    result.values["d_over_roughness"] = ratio(1) // relative
    return relative
