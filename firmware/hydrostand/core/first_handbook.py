"""The handbook formulas that were different in the first release. Its runs are still calculated with them."""

from hydrostand import const
from hydrostand.core import handbook
from hydrostand.core.friction import darcy
from hydrostand.core.value import MILLION, Value, ratio, stated_mm

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element


def loss_coefficient(element: "Element", reynolds: Value) -> "tuple[Value | None, bool]":
    shape = "" if "reference" in element else element["shape"]
    angle, narrow = element.get("angle_deg"), min(element["bore_mm"])
    if shape in ("diffuser", "confuser") and angle:
        area_ratio = ratio(narrow, max(element["bore_mm"])).squared()
        factor = darcy(reynolds, ratio(element.get("roughness_mm", 0), narrow))
        wall = factor * (-area_ratio.squared() + 1) // (handbook.sine(angle // 2) * 8)
        if shape == "confuser":
            return wall, True
        return wall + handbook.sine(angle) * (-area_ratio + 1).squared(), 5 * MILLION <= angle <= 20 * MILLION
    if shape == "bend" and "radius_mm" in element:
        radius = element["radius_mm"]
        holds = narrow <= radius <= 5 * narrow and angle in (None, 90 * MILLION)
        return ratio(1, 20) + stated_mm(narrow) // stated_mm(5 * radius), holds
    reference, holds = handbook.loss_coefficient(element, reynolds)
    return reference, holds or shape != "expansion"
