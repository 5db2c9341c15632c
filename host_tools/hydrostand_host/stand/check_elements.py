"""Checks of names and geometry that involve more than one key."""

import unicodedata

from hydrostand_host.stand.faults import Fault, place_of
from hydrostand_host.stand.model import Element, Fitting, Meter, Stand
from hydrostand_host.user_text import fold, quote, suggest

_WIDENING = ("expansion", "diffuser")
_NARROWING = ("contraction", "confuser")
_WIDEST_DIFFUSER_DEG = 90
_WATER_KG_M3 = 998


def tap_groups(element: Element) -> dict[str, list[str]]:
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
            raise Fault(place, "name", "an earlier element has this name, letter case aside. Rename one.")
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
                    raise Fault(place, key, f"{problem} Spell one tap one way, or rename the other.")
        if isinstance(element, Fitting):
            _check_fitting(place, element)
        elif isinstance(element, Meter):
            _check_meter(place, element)
        if (getattr(element, "roughness_mm", None) or 0) * 2 >= min(element.bore_mm or [1]):
            raise Fault(place, "roughness_mm", "it would fill the bore. Give it in mm: steel has about 0.1.")
        if abs((getattr(element, "manometer_kg_m3", None) or 0) - _WATER_KG_M3) < _WATER_KG_M3 / 50:
            raise Fault(place, "manometer_kg_m3", "that is the water's own. Leave it out for piezometers.")
    meters = [element.name for element in stand.element if isinstance(element, Meter)]
    if stand.flow_from not in (None, *meters):
        mend = suggest(stand.flow_from, meters) if meters else 'Add an element of kind "meter".'
        raise Fault("", "flow_from", f"no meter is named {quote(stand.flow_from)}. {mend}")


def check_taps(place: str, key: str, taps: list[str]) -> None:
    for tap in taps:
        _check_name(place, key, tap)
    if len(set(taps)) < len(taps):
        raise Fault(place, key, f"both are {quote(taps[0])}. Name the upstream and the downstream tap.")


def _check_name(place: str, key: str, name: str) -> None:
    if any(unicodedata.category(letter) in ("Cc", "Zl", "Zp") or letter in "\ufffe\uffff" for letter in name):
        raise Fault(place, key, f"{quote(name)} holds a control character or line break. Remove it.")
    if not fold(name):
        raise Fault(place, key, "it is blank. Give it a name.")


def _check_fitting(place: str, fitting: Fitting) -> None:
    up, down, shape = fitting.bore_mm[0], fitting.bore_mm[-1], fitting.shape
    if (shape in _WIDENING and up >= down) or (shape in _NARROWING and up <= down):
        change = "widen" if shape in _WIDENING else "narrow"
        problem = f'shape "{shape}" must {change}, but the bore goes from {up:g} to {down:g} mm.'
        raise Fault(place, "bore_mm", f"{problem} Write [upstream, downstream], or change the shape.")
    if shape in ("entrance", "exit") and up != down:
        raise Fault(place, "bore_mm", f"an {shape} has a tank on one side. Give the pipe's bore alone.")
    if fitting.straight_mm and fitting.control_taps:
        raise Fault(place, "straight_mm", "with control_taps, friction would be subtracted twice. Keep one.")
    if fitting.control_taps and set(fitting.control_taps) == set(fitting.taps):
        raise Fault(place, "control_taps", "they are the fitting's own. Name those of the straight section.")
    if shape == "diffuser" and (fitting.angle_deg or 0) > _WIDEST_DIFFUSER_DEG:
        problem = f"a diffuser's full cone angle is at most {_WIDEST_DIFFUSER_DEG}°."
        raise Fault(place, "angle_deg", f'{problem} For a wider one use shape = "expansion".')
    if fitting.radius_mm and fitting.radius_mm * 2 < min(up, down):
        raise Fault(place, "radius_mm", "it is under half the bore. Give the centre line's radius, in mm.")


def _check_meter(place: str, meter: Meter) -> None:
    if meter.shape in ("indicator", "counter"):
        for key in ("taps", "bore_mm", "mu", "alpha", "manometer_kg_m3"):
            if getattr(meter, key) is not None:
                raise Fault(place, key, f'shape "{meter.shape}" has none. Remove it, or change the shape.')
    elif not meter.taps:
        raise Fault(place, "taps", 'it is missing. Add taps = ["upstream", "throat"].')
    elif not meter.bore_mm:
        raise Fault(place, "bore_mm", "it is missing. Add bore_mm = [pipe, throat].")
    elif meter.bore_mm[1] >= meter.bore_mm[0]:
        raise Fault(place, "bore_mm", "the throat is not narrower than its pipe. Write [pipe, throat].")
