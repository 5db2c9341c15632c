"""The handbook of the first release, without spreads, by which the runs of its stands are still worked out."""

from hydrostand import const
from hydrostand.core.friction import darcy
from hydrostand.core.handbook import sine
from hydrostand.core.value import MILLION, Value, ratio, stated, stated_mm

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element

_RIGHT_ANGLE = 90 * MILLION


def loss_coefficient(element: "Element", reynolds: Value) -> "tuple[Value | None, bool]":
    """The handbook's ξ, if it has one for what the stand gives, and whether its formula holds here."""
    if "reference" in element:
        return stated(element["reference"]), True
    shape, angle = element["shape"], element.get("angle_deg")
    narrow = min(element["bore_mm"])
    area_ratio = ratio(narrow, max(element["bore_mm"])).squared()  # 1/n
    opening = -area_ratio + 1
    if shape == "expansion":
        return opening.squared(), reynolds > 3500
    if shape == "contraction":
        return opening // 2, True
    if shape in ("diffuser", "confuser") and angle:
        factor = darcy(reynolds, ratio(element.get("roughness_mm", 0), narrow))
        wall = factor * (-area_ratio.squared() + 1) // (sine(angle // 2) * 8)
        if shape == "confuser":
            return wall, True
        return wall + sine(angle) * opening.squared(), 5 * MILLION <= angle <= 20 * MILLION
    if shape == "mitre":
        half = sine((angle or _RIGHT_ANGLE) // 2).squared()
        return half * ratio(946, 1000) + half.squared() * ratio(2047, 1000), True
    if shape == "bend" and "radius_mm" in element:
        radius = element["radius_mm"]
        holds = narrow <= radius <= 5 * narrow and angle in (None, _RIGHT_ANGLE)
        return ratio(1, 20) + stated_mm(narrow) // stated_mm(5 * radius), holds
    if shape in ("entrance", "exit"):
        return ratio(1, 2 if shape == "entrance" else 1), True
    return None, True
