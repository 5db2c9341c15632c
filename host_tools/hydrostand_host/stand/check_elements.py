"""Checks of names and geometry that hold for every element kind. A kind's own checks are in its class."""

import unicodedata

from hydrostand_host.stand.faults import Fault, place_of
from hydrostand_host.stand.fields import BaseElement
from hydrostand_host.stand.model import Meter, Stand
from hydrostand_host.user_text import fold, quote, suggest

_WATER_KG_M3 = 998


def tap_groups(element: BaseElement) -> dict[str, list[str]]:
    """The taps that are read together, by their key."""
    groups = {"taps": element.taps, "control_taps": getattr(element, "control_taps", None)}
    return {key: taps for key, taps in groups.items() if taps}


def check_elements(stand: Stand) -> None:
    _check_name("", "name", stand.name)
    _check_name("", "name_ru", stand.name_ru or stand.name)
    names: set[str] = set()
    russian: set[str] = set()
    spellings: dict[str, str] = {}
    for index, element in enumerate(stand.element):
        place = place_of("element", index, element.name)
        _check_name(place, "name", element.name)
        if fold(element.name) in names:
            raise Fault(
                place,
                "name",
                "an earlier element has this name (upper and lower case count as the same). Rename one of them.",
            )
        names.add(fold(element.name))
        _check_name(place, "name_ru", shown := element.name_ru or element.name)
        if fold(shown) in russian:
            raise Fault(place, "name_ru", f"an earlier element is {quote(shown)} in Russian too. Rename one.")
        russian.add(fold(shown))
        for key, taps in tap_groups(element).items():
            check_taps(place, key, taps)
            for tap in taps:
                if (earlier := spellings.setdefault(fold(tap), tap)) != tap:
                    problem = f"{quote(tap)} and {quote(earlier)} differ only in case, spacing or alphabet."
                    raise Fault(
                        place, key, f"{problem} If they are the same tap, spell them the same. If not, rename one."
                    )
        element.check(place)
        if (getattr(element, "roughness_mm", None) or 0) * 2 >= min(element.bore_mm or [1]):
            raise Fault(
                place, "roughness_mm", "the roughness is at least half of the bore. Give it in mm: steel has about 0.1."
            )
        if abs((getattr(element, "manometer_kg_m3", None) or 0) - _WATER_KG_M3) < _WATER_KG_M3 / 50:
            raise Fault(place, "manometer_kg_m3", "this is the density of water. For piezometers, leave this key out.")
        if getattr(element, "two_heads", None) and getattr(element, "manometer_kg_m3", None) is None:
            raise Fault(place, "two_heads", "this key needs manometer_kg_m3, which is 13546 for mercury. Add that key.")
    _check_circuits(stand)
    meters = [element.name for element in stand.element if isinstance(element, Meter)]
    if stand.flow_from not in (None, *meters):
        fix = suggest(stand.flow_from, meters) if meters else 'Add an element of kind "meter".'
        raise Fault("", "flow_from", f"no meter is named {quote(stand.flow_from)}. {fix}")


def circuits_of(stand: Stand) -> list[str]:
    return list(dict.fromkeys(element.circuit for element in stand.element if element.circuit))


def _check_circuits(stand: Stand) -> None:
    spellings: dict[str, str] = {}
    for index, element in enumerate(stand.element):
        if element.circuit:
            place = place_of("element", index, element.name)
            _check_name(place, "circuit", element.circuit)
            if (earlier := spellings.setdefault(fold(element.circuit), element.circuit)) != element.circuit:
                problem = f"{quote(element.circuit)} and {quote(earlier)} differ only in case, spacing or alphabet."
                raise Fault(place, "circuit", f"{problem} Use the same spelling for both.")


def check_taps(place: str, key: str, taps: list[str]) -> None:
    for tap in taps:
        _check_name(place, key, tap)
    if len(set(taps)) < len(taps):
        raise Fault(place, key, f"both taps are {quote(taps[0])}. Name the upstream and the downstream tap.")


def _check_name(place: str, key: str, name: str) -> None:
    if any(unicodedata.category(letter) in ("Cc", "Zl", "Zp") or letter in "\ufffe\uffff" for letter in name):
        raise Fault(place, key, f"{quote(name)} holds a control character or line break. Remove it.")
    if not fold(name):
        raise Fault(place, key, "the name is blank. Write a name.")
