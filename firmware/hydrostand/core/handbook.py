"""Handbook loss coefficients of fittings, on the velocity in the narrower bore. docs/formulas.md has their sources."""

from hydrostand import const
from hydrostand.core import fixed
from hydrostand.core.friction import TURBULENT_FROM, darcy
from hydrostand.core.value import MILLION, Value, ratio, stated

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element

_RIGHT_ANGLE = 90 * MILLION
# What separation adds in a confuser, in thousandths, against its angle in degrees.
_SEPARATION = const(((0, 300), (10, 170), (30, 95), (60, 100), (180, 410)))


def radians(millionths_deg: int) -> Value:
    return Value(fixed.PI * millionths_deg // (180 * MILLION))


def sine(millionths_deg: int) -> Value:
    return Value(fixed.sin(radians(millionths_deg).raw))


def spread_pct(element: "Element") -> int:
    """How far real parts can be above or below the handbook value, in per cent."""
    shape = element["shape"]
    if "reference" not in element:
        if shape == "bend":
            return 50 if _is_usual_bend(element) else 75
        if shape == "confuser" and element.get("angle_deg", 0) < 30 * MILLION:
            return 100
    return 25 if shape in ("valve", "exit") else 40 if shape in ("bend", "mitre", "entrance", "other") else 50


def loss_coefficient(element: "Element", reynolds: Value) -> "tuple[Value | None, bool]":
    """The handbook's ξ, if it has one for what the stand gives, and whether its formula holds here."""
    if "reference" in element:
        return stated(element["reference"]), True
    shape, angle, turbulent = element["shape"], element.get("angle_deg"), not reynolds < TURBULENT_FROM
    narrow = min(element["bore_mm"])
    area_ratio = ratio(narrow, max(element["bore_mm"])).squared()  # 1/n
    opening = -area_ratio + 1
    if shape == "expansion":
        return opening.squared(), reynolds > 3500
    if shape == "contraction":
        return opening // 2, turbulent
    if shape in ("diffuser", "confuser") and angle:
        wall = _darcy(element, reynolds) * (-area_ratio.squared() + 1) // (sine(angle // 2) * 8)
        if shape == "confuser":
            root = opening.sqrt()
            return wall + _separation(angle) * root * root.sqrt(), turbulent and angle >= 10 * MILLION
        return wall + sine(angle) * opening.squared(), turbulent and 5 * MILLION <= angle <= 20 * MILLION
    if shape == "mitre":
        angle = angle or _RIGHT_ANGLE
        half = sine(angle // 2).squared()
        return half * ratio(946, 1000) + half.squared() * ratio(2047, 1000), turbulent and angle <= 140 * MILLION
    if shape == "bend" and "radius_mm" in element:
        found = _bend(angle or _RIGHT_ANGLE, ratio(element["radius_mm"], narrow), _darcy(element, reynolds))
        return found, turbulent and _is_usual_bend(element)
    if shape in ("entrance", "exit"):
        return ratio(1, 2 if shape == "entrance" else 1), turbulent
    return None, True


def _darcy(element: "Element", reynolds: Value) -> Value:
    return darcy(Value(reynolds.raw), ratio(element.get("roughness_mm", 0), min(element["bore_mm"])))


def _separation(angle: int) -> Value:
    start = before = 0
    for degrees, thousandths in _SEPARATION:
        if degrees and angle <= degrees * MILLION:
            break
        start, before = degrees, thousandths
    return ratio(before, 1000) + ratio((thousandths - before) * (angle - start * MILLION), (degrees - start) * 10**9)


def _bend(angle: int, bores: Value, factor: Value) -> Value:
    """The turn's own loss, which grows with λ, and the friction along the arc."""
    half = sine(angle // 2)
    separation = (min(half, ratio(83, 100)) // bores).squared() // 4
    return (half * ratio(115, 1000) + separation) * (factor * 56 + 1) + factor * radians(angle) * bores


def _is_usual_bend(element: "Element") -> bool:
    bore, angle = min(element["bore_mm"]), element.get("angle_deg", _RIGHT_ANGLE)
    return bore <= element.get("radius_mm", 0) <= (10 if angle <= 150 * MILLION else 5) * bore and angle >= 10 * MILLION
