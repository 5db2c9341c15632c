"""A steady run of a line; then meters that have no wire are keyed in, in millionths of their SI unit."""

from hydrostand.ui.take import steady

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.app import App
    from hydrostand.ui.lab import Elements
    from hydrostand.ui.widgets import Screen


def take(app: "App", elements: "Elements", key: int) -> "Screen[dict[str, Any]]":
    measured = yield from steady.take(app, elements, key, bool(app.stand["sensors"]))
    wired = [source.get("element") for source in app.stand["sensors"] + app.stand["counters"]]
    for element in elements:
        name = element["name"]
        if element["kind"] == "meter" and "taps" not in element and name not in wired:
            from hydrostand.ui import keypad

            counted = element["shape"] == "counter" and "tank" in measured
            if counted:
                shown = 10 * (yield from keypad.key_in(app.panel, name, "counted", "u_l", 0, 5, 2))
            else:
                shown = yield from keypad.key_in(app.panel, name, "indicated", "u_l_s", 0, 5, 3)
            if shown:
                measured.setdefault("keyed", {})[("volume:" if counted else "flow:") + name] = shown
    return measured
