"""What a corrected stand file changes in the stand that a run was recorded with.

The readings are stored as pressures and degrees, which were already calculated with the sensors' keys. So those keys
cannot be corrected.
"""

from typing import Any, cast

from hydrostand.core import formulas
from hydrostand.core.fixed import isqrt
from hydrostand.core.flags import Unavailable
from hydrostand.core.signals import signal_name, signals_of, terms_of
from hydrostand_host.errors import BadInput
from hydrostand_host.results import Json
from hydrostand_host.user_text import quote, suggest

_OF_THE_METER = ("pulses_per_litre", "accuracy_pct", "range_l_min")
_GEOMETRY_OF_A_LOSS = ("taps", "control_taps", "bore_mm", "straight_mm", "roughness_mm", "shape")


def corrected(stand: Json, measured: Json, indexes: list[int], correction: Json) -> tuple[Json, Json]:
    """The stand and the readings of one run, whose elements have those indexes. `correction` is a recorded stand."""
    formula_set = formulas.of_record(cast("Any", stand), cast("Any", measured))
    new = {key: value for key, value in stand.items() if key != "course"}
    new |= {key: correction[key] for key in ("course",) if key in correction}
    new |= {key: correction[key] for key in ("zero_level_mm",) if key in correction and key in stand}
    limits = correction["accuracy"].items()
    new["accuracy"] = stand["accuracy"] | {
        key: limit for key, limit in limits if key in stand["accuracy"] or formula_set > formulas.FIRST
    }
    if "flow_meter" in stand and "flow_meter" in correction:
        new["flow_meter"] = stand["flow_meter"] | {
            k: v for k, v in correction["flow_meter"].items() if k in _OF_THE_METER
        }
    new["elements"] = [
        _element(element, measured, correction) if index in indexes else element
        for index, element in enumerate(stand["elements"])
    ]
    return new, measured | {"formulas": formula_set} | _scatters(new, measured, indexes)


def has_other_loss(old: Json, new: Json) -> bool:
    return any(old.get(key) != new.get(key) for key in _GEOMETRY_OF_A_LOSS)


def _element(old: Json, measured: Json, correction: Json) -> Json:
    name, by_name = old["name"], {element["name"]: element for element in correction["elements"]}
    if name not in by_name:
        raise BadInput(f"it has no element {quote(name)}, and names cannot be corrected. {suggest(name, by_name)}")
    new: Json = by_name[name]
    if new["kind"] != old["kind"] or ("taps" in new) != ("taps" in old):
        raise BadInput(f"{quote(name)} is not the same kind of element as the one that was measured.")
    setting = measured.get("choice", {}).get("settings", {}).get(name)
    if setting and "references" in new and setting not in new["settings"]:
        raise BadInput(
            f"{quote(name)} was measured at the setting {quote(setting)}, which this stand file does not list."
        )
    if "series" in measured and "tank_area_cm2" not in new:
        raise BadInput(f"{quote(name)} needs tank_area_cm2, because it was measured with a falling head.")
    if "x" in measured.get("keyed", {}) and "drop_mm" not in new:
        raise BadInput(f"{quote(name)} needs drop_mm, because the reach of its jet was measured.")
    if ("series" in measured or "trace" in measured) and new["taps"] != old["taps"]:
        raise BadInput(f"{quote(name)} was recorded on the tap {quote(old['taps'][0])}, which cannot be changed.")
    return new


def _scatters(stand: Json, measured: Json, indexes: list[int]) -> Json:
    """A corrected element may read other taps. The scatter of such a new drop comes from that of its sensors."""
    if "sensors" not in measured or "series" in measured:
        return {}
    scatters, means = dict(measured["scatter"]), measured["sensors"]
    for element in (stand["elements"][index] for index in indexes):
        for taps in signals_of(element):
            try:
                parts = [(means[index][1], weight) for index, weight in terms_of(stand["sensors"], taps)]
            except (Unavailable, IndexError):
                raise BadInput(
                    f"the run has no reading of the taps that this stand file gives for {quote(element['name'])}."
                ) from None
            if all(scatter is not None for scatter, _ in parts):
                scatters.setdefault(signal_name(taps), isqrt(sum((scatter * weight) ** 2 for scatter, weight in parts)))
    return {"scatter": scatters}
