"""A steady run of an outlet; then the jet's reach is keyed in."""

from hydrostand.ui import keypad
from hydrostand.ui.take import steady

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.app import App
    from hydrostand.ui.lab import Elements
    from hydrostand.ui.widgets import Screen


def take(app: "App", elements: "Elements", key: int) -> "Screen[dict[str, Any]]":
    measured = yield from steady.take(app, elements, key)
    millimetres = yield from keypad.key_in(app.panel, app.panel.text("reach_title"), "reach", "u_cm", 0, 4, 1)
    if millimetres:
        measured["keyed"] = {"x": millimetres * 1000}
    return measured
