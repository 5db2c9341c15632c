"""A local loss between two taps."""

from hydrostand import const
from hydrostand.core import ATMOSPHERE_PA
from hydrostand.core.friction import darcy, regime
from hydrostand.core.handbook import loss_coefficient
from hydrostand.core.value import Value, ratio, stated_mm
from hydrostand.core.water import TWO_G, G

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.core.readings import Readings
    from hydrostand.core.result import Result

KEYS = (
    "xi",
    "xi2",
    "reference",
    "dH",
    "dh",
    "dh_velocity",
    "dh_friction",
    "v1",
    "v2",
    "Re",
    "Re2",
    "Eu",
    "Fr",
    "cavitation",
)
BESIDE = ("dH", "Re", "v1")

_WEATHER_PA = const(5000)  # the atmosphere is not measured
_SAFE_VELOCITY_HEADS = const(2)  # the margin over vapour pressure that is wanted after the loss


def reduce(element: "dict[str, Any]", readings: "Readings", result: "Result") -> None:
    values, water = result.values, readings.water
    d1 = readings.bore(element)
    v1 = readings.velocity(d1)
    d2, v2 = d1, v1
    if element["bore_mm"][0] != element["bore_mm"][-1]:
        d2 = readings.bore(element, -1)
        v2 = readings.velocity(d2)
    d, v = (d2, v2) if d2 < d1 else (d1, v1)
    if element["shape"] == "entrance":
        v1 = ratio(0)
    elif element["shape"] == "exit":
        v2 = ratio(0)
    values["v1"], values["v2"] = v1, v2
    head1 = v1.squared() // TWO_G
    head2 = head1 if v2 is v1 else v2.squared() // TWO_G
    narrow_head = head1 if v is v1 else head2 if v is v2 else v.squared() // TWO_G

    values["dh"] = dh = readings.drop(*element["taps"])
    values["dh_velocity"] = ratio(0) if v2 is v1 else head1 - head2
    method, friction, net = "none", ratio(0), dh
    if "control_taps" in element:
        method, friction = "control", readings.drop(*element["control_taps"])
        net = readings.net_drop(element["taps"], element["control_taps"])
    elif "straight_mm" in element:
        method = "straight"
        friction = _straight(element, readings, 0, d1, v1) + _straight(element, readings, 1, d2, v2)
        net = dh - friction
    result.labels["friction"], values["dh_friction"] = method, friction
    values["dH"] = loss = net + values["dh_velocity"]
    values["xi"] = xi = loss // narrow_head
    if v2 > 0:
        values["xi2"] = xi if v is v2 else loss // head2
    values["Eu"] = dh // (narrow_head * 2)
    values["Fr"] = v.squared() // (G * d)
    result.check_loss(xi)

    values["Re"] = reynolds = water.reynolds(v, d)
    if v2 > 0:
        values["Re2"] = reynolds if v is v2 else water.reynolds(v2, d2)
    result.labels["regime"] = regime(reynolds)
    reference, holds = loss_coefficient(element, reynolds)
    if reference:
        result.compare(xi, reference)
        result.flag("handbook_out_of_range", not holds)

    upstream = readings.head(element["taps"][0])
    if upstream and v1 > 0:
        atmosphere = ratio(ATMOSPHERE_PA).within("atmosphere", ratio(_WEATHER_PA))
        margin = upstream + (atmosphere - water.vapour_pressure()) // water.weight
        values["cavitation"] = margin // head1
        result.flag("cavitation_risk", margin.raw - dh.raw < narrow_head.raw * _SAFE_VELOCITY_HEADS)


def _straight(element: "dict[str, Any]", readings: "Readings", side: int, bore: Value, v: Value) -> Value:
    """The head lost in the straight pipe on one side."""
    length = element["straight_mm"][side]
    if not (length and v > 0):
        return ratio(0)
    factor = darcy(readings.water.reynolds(v, bore), stated_mm(element.get("roughness_mm", 0)) // bore)
    return factor * readings.length(str(side), length) * v.squared() // (bore * TWO_G)
