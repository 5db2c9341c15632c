"""How an element and its results are presented on the display."""

from hydrostand import const
from hydrostand.ui.canvas import shortened

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Choice, Element
    from hydrostand.ui.panel import Panel

_ROOM_IN_A_TITLE = const(15)


def name_with_setting(panel: "Panel", element: "Element", choice: "Choice") -> str:
    """For example "gate valve 1/2". If that is too long, the name is shortened."""
    name, setting = panel.named(element["name"]), choice.get("settings", {}).get(element["name"])
    return shortened(name, _ROOM_IN_A_TITLE - 1 - len(setting)) + " " + setting if setting else name


def as_the_course_has_them(values: dict[str, tuple[int, int]]) -> dict[str, tuple[int, int]]:
    """If the course refers ξ and Re to another velocity, this replaces the usual values with the course's."""
    for key in ("xi", "reference", "Re"):
        if key + "_course" in values:
            values[key] = values.pop(key + "_course")
    return values
