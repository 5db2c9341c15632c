"""Water hammer: Joukowsky's rise beside the measured one."""

from hydrostand import const
from hydrostand.core import ATMOSPHERE_PA, surge
from hydrostand.core.flags import Unavailable
from hydrostand.core.kinds import KINDS
from hydrostand.core.readings import needed
from hydrostand.core.value import ratio, stated, stated_mm

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.readings import Readings
    from hydrostand.core.result import Result
    from hydrostand.core.shapes import Element

KEYS, BESIDE = KINDS["hammer"].quantities, KINDS["hammer"].beside

_SEPARATION_MARGIN_PA = const(20_000)  # dissolved air comes out before the vapour pressure is reached
_FAR_PCT = const(20)  # errors in the wall's modulus and restraint can explain half of this
# The flow is taken to wander by up to three mean steps. This also converts thousandths to millionths of a per cent.
_LIMIT_PER_STEP = const(300_000)


def reduce(element: "Element", readings: "Readings", result: "Result") -> None:
    values, water, bore = result.values, readings.water, readings.bore(element)
    length = readings.length("pipe", element["length_mm"])
    sound = stated(element["sound_speed_m_s"]) if "sound_speed_m_s" in element else water.sound_speed()
    wall = stated_mm(element["wall_mm"]).within("bore:wall", stated_mm(readings.accuracy["bore_mm"]))
    stiffness = stated(element["wall_modulus_gpa"]) * 1_000_000_000 * wall
    for part in ("modulus", "restraint"):
        stiffness = readings.within_stated(stiffness, "wall:" + part, part + "_pct")
    values["c"] = c = sound // (water.density * sound.squared() * bore // stiffness + 1).sqrt()
    values["phase"] = length * 2 // c
    # The flow was measured some seconds before the cock was shut.
    v, wander = readings.velocity(bore), max(readings.accuracy.get("wander_pct", 0), readings.wander * _LIMIT_PER_STEP)
    values["v"] = v = v.within_pct("flow:wander", stated(wander)) if wander else v
    values["dp_theory"] = theory = water.density * c * v

    if readings.trace:
        boiling = water.vapour_pressure() if readings.temperature else ratio(0)
        separation, is_old = boiling + (_SEPARATION_MARGIN_PA - ATMOSPHERE_PA), readings.is_of_first_release
        rise, phase = surge.analyse(readings.trace, values["phase"], separation, result, is_old)
        if phase:
            values["phase_measured"], values["c_measured"] = phase, length * 2 // phase
            miss = abs(phase.raw - values["phase"].raw) * 100
            result.flag("phase_far", miss > values["phase"].raw * _FAR_PCT and not is_old)
        if rise is None:
            return
    else:
        rise = needed(readings.reading("dp"))
    if not rise > 0:
        raise Unavailable("no_surge")
    values["dp"] = rise
    values["error_pct"] = (-(theory // rise) + 1) * 100
