"""A local loss between two taps."""

from hydrostand import const
from hydrostand.core import formulas
from hydrostand.core.friction import regime
from hydrostand.core.handbook import loss_coefficient, spread_pct
from hydrostand.core.kinds import KINDS
from hydrostand.core.value import Value, ratio

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.readings import Readings, Section
    from hydrostand.core.result import Result
    from hydrostand.core.shapes import Element

KEYS, BESIDE = KINDS["fitting"].quantities, KINDS["fitting"].beside

_ZERO = ratio(0)
_SAFE_VELOCITY_HEADS = const(2)  # the margin over vapour pressure that is wanted after the loss
_LEAST_FRICTION = const(50)  # Even a pipe two bores long loses 1/50 of its velocity head.


def reduce(element: "Element", readings: "Readings", result: "Result") -> None:
    if "references" in element and (setting := readings.choice.get("settings", {}).get(element["name"])):
        element = element.copy()
        element["reference"] = element["references"][element["settings"].index(setting)]
    values, up, down = result.values, readings.section(element), readings.section(element, -1)
    narrow = down if down.bore < up.bore else up
    # A tank has no velocity.
    inflow, outflow = None if element["shape"] == "entrance" else up, None if element["shape"] == "exit" else down
    values["v1"], values["v2"] = inflow.velocity if inflow else _ZERO, outflow.velocity if outflow else _ZERO
    values["dh"] = readings.at_taps(readings.drop(*element["taps"]), _head(inflow), _head(outflow))
    values["dh_velocity"] = _ZERO if inflow is outflow else _head(inflow) - _head(outflow)
    values["dH"] = loss = _less_friction(element, readings, result, inflow, outflow) + values["dh_velocity"]
    values["xi"] = loss // narrow.head
    if outflow:
        values["xi2"] = values["xi"] if outflow is narrow else loss.over(outflow.head)
    values["Eu"], values["Fr"] = values["dh"].over(narrow.twice_head), narrow.froude
    result.check_loss(values["xi"])
    # A course may refer ξ and Re to the velocity in the wider bore.
    wide = (up if narrow is down else down) if "refers_to_wide" in element else None
    if wide:
        values["xi_course"] = loss // wide.head

    values["Re"] = reynolds = narrow.reynolds()
    if outflow:
        values["Re2"] = outflow.reynolds()
    result.labels["regime"] = regime(reynolds)
    if readings.is_of_first_release:
        from hydrostand.core import first_handbook

        reference, holds = first_handbook.loss_coefficient(element, reynolds)
    else:
        reference, holds = loss_coefficient(element, reynolds)
    if reference:
        result.compare(values["xi"], reference, readings.spread(element, spread_pct(element)))
        result.flag("handbook_out_of_range", not holds)
    if wide:
        values["Re_course"] = wide.reynolds()
        if reference:
            values["reference_course"] = values["reference"] * (Value(narrow.head.raw) // Value(wide.head.raw))
    if inflow and (upstream := readings.head(element["taps"][0])):
        margin = upstream + readings.water.suction_head()
        values["cavitation"] = margin.over(inflow.head)
        result.flag("cavitation_risk", margin.raw - values["dh"].raw < narrow.head.raw * _SAFE_VELOCITY_HEADS)


def _head(section: "Section | None") -> Value:
    return section.head if section else _ZERO


def _less_friction(
    element: "Element", readings: "Readings", result: "Result", inflow: "Section | None", outflow: "Section | None"
) -> Value:
    """The drop between the taps, less the friction between them."""
    values = result.values
    method, friction, net = "none", _ZERO, values["dh"]
    if "control_taps" in element:
        taps, control = element["taps"], element["control_taps"]
        heads = {taps[0]: _head(inflow), taps[1]: _head(outflow)}
        straight = max(heads.values())
        method, friction = "control", readings.at_taps(readings.drop(*control), straight, straight)
        most = friction.raw + friction.expanded()
        result.flag("negative_friction", most < straight.raw // _LEAST_FRICTION and readings.formulas >= formulas.THIRD)
        for tap in control:  # The error of a tap that is in both drops counts twice.
            heads[tap] = heads.get(tap, _ZERO) + straight
        net = readings.at_taps(readings.net_drop(taps, control), *heads.values())
    elif "straight_mm" in element:
        method = "straight"
        friction = _straight(element, readings, 0, inflow) + _straight(element, readings, 1, outflow)
        friction = readings.within_stated(friction, "friction", "friction_pct")
        net -= friction
    result.labels["friction"], values["dh_friction"] = method, friction
    return net


def _straight(element: "Element", readings: "Readings", side: int, section: "Section | None") -> Value:
    """The head lost in the straight pipe on one side."""
    length = element["straight_mm"][side]
    if not (length and section):
        return _ZERO
    return (
        section.darcy(element.get("roughness_mm", 0))
        * readings.length(str(side), length)
        * section.head
        // section.bore
    )
