"""A local loss between two taps."""

from hydrostand import const
from hydrostand.core import ATMOSPHERE_PA
from hydrostand.core.friction import darcy, regime
from hydrostand.core.handbook import loss_coefficient
from hydrostand.core.value import Value, ratio, stated_mm
from hydrostand.core.water import TWO_G

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.core.readings import Readings
    from hydrostand.core.result import Result
    from hydrostand.core.water import Water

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
    values = result.values
    d1 = readings.bore(element)
    v1 = readings.velocity(d1)
    d2, v2 = d1, v1
    if element["bore_mm"][0] != element["bore_mm"][-1]:
        d2 = readings.bore(element, -1)
        v2 = readings.velocity(d2)
    d, v = (d2, v2) if d2 < d1 else (d1, v1)
    values["v1"] = v1 = ratio(0) if element["shape"] == "entrance" else v1
    values["v2"] = v2 = ratio(0) if element["shape"] == "exit" else v2
    values["dh"] = readings.drop(*element["taps"])
    values["dh_velocity"] = ratio(0) if v2 is v1 else _velocity_head(v1) - _velocity_head(v2)
    values["dH"] = _less_friction(element, readings, result, d1, d2) + values["dh_velocity"]
    _add_coefficients(values, v, d)
    result.check_loss(values["xi"])

    values["Re"] = reynolds = readings.water.reynolds(v, d)
    if v2 > 0:
        values["Re2"] = reynolds if v is v2 else readings.water.reynolds(v2, d2)
    result.labels["regime"] = regime(reynolds)
    reference, holds = loss_coefficient(element, reynolds)
    if reference:
        result.compare(values["xi"], reference)
        result.flag("handbook_out_of_range", not holds)
    if v1 > 0:
        _add_cavitation(readings.head(element["taps"][0]), readings.water, result, v)


def _velocity_head(v: Value) -> Value:
    return v.squared() // TWO_G


def _less_friction(element: "dict[str, Any]", readings: "Readings", result: "Result", d1: Value, d2: Value) -> Value:
    """The drop between the taps, less the friction between them."""
    values = result.values
    method, friction, net = "none", ratio(0), values["dh"]
    if "control_taps" in element:
        method, friction = "control", readings.drop(*element["control_taps"])
        net = readings.net_drop(element["taps"], element["control_taps"])
    elif "straight_mm" in element:
        method = "straight"
        friction = _straight(element, readings, 0, d1, values["v1"]) + _straight(element, readings, 1, d2, values["v2"])
        net -= friction
    result.labels["friction"], values["dh_friction"] = method, friction
    return net


def _add_coefficients(values: dict[str, Value], v: Value, d: Value) -> None:
    head = _velocity_head(v)
    values["xi"] = values["dH"] // head
    if values["v2"] > 0:
        values["xi2"] = values["xi"] if v is values["v2"] else values["dH"] // _velocity_head(values["v2"])
    values["Eu"] = values["dh"] // (head * 2)
    values["Fr"] = head * 2 // d


def _add_cavitation(upstream: "Value | None", water: "Water", result: "Result", v: Value) -> None:
    if upstream:
        atmosphere = ratio(ATMOSPHERE_PA).within("atmosphere", ratio(_WEATHER_PA))
        margin = upstream + (atmosphere - water.vapour_pressure()) // water.weight
        result.values["cavitation"] = margin // _velocity_head(result.values["v1"])
        wanted = _velocity_head(Value(v.raw)).raw * _SAFE_VELOCITY_HEADS
        result.flag("cavitation_risk", margin.raw - result.values["dh"].raw < wanted)


def _straight(element: "dict[str, Any]", readings: "Readings", side: int, bore: Value, v: Value) -> Value:
    """The head lost in the straight pipe on one side."""
    length = element["straight_mm"][side]
    if not (length and v > 0):
        return ratio(0)
    factor = darcy(readings.water.reynolds(v, bore), stated_mm(element.get("roughness_mm", 0)) // bore)
    return factor * readings.length(str(side), length) * v.squared() // (bore * TWO_G)
