"""Compares a student's own result with what the readings give, and names the likely slip."""

import math

from hydrostand_host.element_kinds import element_kind
from hydrostand_host.results import Json

VERDICTS = ("right", "sign", "no_velocity_head", "other_bore", "fanning", "unit", "wrong")

_TOLERANCE = 0.02
# A wrong unit gives one of these factors times a power of ten: minutes, hours, inches, feet, or Pa for m of water.
_UNIT_FACTORS = (1, 60, 3600, 2.54, 3.048, 9.81)


def key_on(element: Json, name: str) -> str:
    """The key of the result that a student means by this name."""
    return element_kind(element["kind"]).synonyms.get(name, name)


def right_value(run: Json, element: Json, key: str) -> float | None:
    if key == "v" and element["kind"] == "fitting" and element.get("v1"):
        return _course_velocity(element)
    if key in ("v", "v1", "v2") and element["kind"] == "meter" and element.get("bores") and _value(run, "Q") > 0:
        return _value(run, "Q") / (math.pi / 4 * float(element["bores"][-(key == "v2")]) ** 2)
    key = _course_key(element, key)
    return _value(element, key) if element.get(key) else None


def verdict(run: Json, element: Json, key: str, given: float, last_digit: float) -> str | None:
    """None if the readings give no such result."""
    right = right_value(run, element, key)
    if right is None:
        return None
    if is_near(given, right, last_digit):
        return "right"
    # The manuals take an outlet's Re on the ideal velocity or on the mean one.
    if (element["kind"], key) == ("outlet", "Re") and is_near(given, right * _value(element, "mu"), last_digit):
        return "right"
    slips = {
        "sign": [-right],
        "no_velocity_head": _without_velocity_heads(element, key, right),
        "other_bore": _on_other_bore(element, key, right),
        "fanning": [right / 4] if key == "lambda" else [],
    }
    for name, values in slips.items():
        if any(is_near(given, value, last_digit) for value in values):
            return name
    if key in ("v", "v1", "v2") and any(is_near(given, right * factor, last_digit) for factor in (1 / 4, 4)):
        return "wrong"  # The radius and the diameter were mixed up. That gives nearly the factor of inches.
    return "unit" if _is_other_unit(given, right, last_digit) else "wrong"


def is_near(given: float, value: float, last_digit: float = 0) -> bool:
    return abs(given - value) <= _TOLERANCE * abs(value) + last_digit / 2


def with_friction(element: Json, key: str) -> float | None:
    """A fitting's ξ or ΔH, had the friction between its taps been left in."""
    friction, loss = _value(element, "dh_friction"), _value(element, "dH")
    net = _value(element, _course_key(element, key))
    return net * (1 + friction / loss) if key in ("xi", "dH") and friction and loss else None


def _refers_to_wide(element: Json) -> bool:
    """Whether the course refers this fitting's ξ and Re to its wider bore."""
    return bool(element.get("xi_course"))


def _course_key(element: Json, key: str) -> str:
    return f"{key}_course" if key in ("xi", "Re") and _refers_to_wide(element) else key


def _course_velocity(element: Json) -> float:
    return (min if _refers_to_wide(element) else max)(_value(element, "v1"), _value(element, "v2"))


def _value(holder: Json, key: str) -> float:
    return float((holder.get(key) or {}).get("value") or 0)


def _bore_ratio(element: Json) -> float:
    """The wider bore over the narrower."""
    bores = element.get("bores") or [1]
    return float(max(bores) / min(bores))


def _without_velocity_heads(element: Json, key: str, right: float) -> list[float]:
    if element["kind"] == "meter" and key == "Cd" and _bore_ratio(element) > 1:
        return [right / math.sqrt(1 - _bore_ratio(element) ** -4)]
    if key not in ("xi", "dH") or not _value(element, "dh_velocity"):
        return []
    head = _course_velocity(element) ** 2 / (2 * 9.81) if key == "xi" else 1
    drop = _value(element, "dh")
    return [sign * loss / head for loss in (drop, drop - _value(element, "dh_friction")) for sign in (1, -1)]


def _on_other_bore(element: Json, key: str, right: float) -> list[float]:
    ratio, power = _bore_ratio(element), {"xi": 4, "Cd": -2, "Re": 1, "v": 2, "v1": 2, "v2": 2}.get(key)
    if ratio == 1 or power is None:
        return []
    if key in ("xi", "Cd"):
        return [right * ratio ** (-power if _refers_to_wide(element) else power)]
    is_in_wide = _refers_to_wide(element) or (element["kind"] == "meter" and key != "v2")
    if element["kind"] == "fitting" and key in ("v1", "v2"):
        is_in_wide = element["bores"][-(key == "v2")] > min(element["bores"])
    return [right * ratio ** (power if is_in_wide else -power)]


def _is_other_unit(given: float, right: float, last_digit: float) -> bool:
    """A roughly rounded number can match a factor by chance, so less is allowed for rounding here."""
    if given * right <= 0:
        return False
    for factor in _UNIT_FACTORS:
        for scaled in (right * factor, right / factor):
            tens = round(math.log10(abs(given)) - math.log10(abs(scaled)))
            # Together with another factor, only the powers of ten that lie between common units count.
            is_usual = factor == 1 or (tens % 3 == 0 if factor in (60, 3600, 9.81) else abs(tens) <= 1)
            if (
                is_usual
                and (tens or factor != 1)
                and is_near(given, scaled * 10.0**tens, min(last_digit, abs(given) / 10))
            ):
                return True
    return False
