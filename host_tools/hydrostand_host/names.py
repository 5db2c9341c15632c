"""The Russian names of a stand and of its elements. `name` stays the key; these are only for display."""

from hydrostand_host.results import Json
from hydrostand_host.stand.model import Stand

OF_THE_STAND = ""  # no element's name is empty


def russian_names(stand: Stand) -> dict[str, str]:
    names = {OF_THE_STAND: stand.name_ru} | {element.name: element.name_ru for element in stand.element}
    return {name: russian for name, russian in names.items() if russian}


def named(run: Json, names: dict[str, str]) -> Json:
    """A copy of a run with `stand_ru` and each element's `name_ru`, where there are any."""
    elements = [each | {"name_ru": names[each["name"]]} if each["name"] in names else each for each in run["elements"]]
    return run | {"elements": elements} | ({"stand_ru": names[OF_THE_STAND]} if OF_THE_STAND in names else {})
