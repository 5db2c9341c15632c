"""The first menu."""

from hydrostand import const
from hydrostand.overlay import Overlay, load
from hydrostand.ui import widgets
from hydrostand.ui.language import LANGUAGES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hydrostand.app import App
    from hydrostand.ui.widgets import Screen

# Elements in one line are measured together. The first kind present names the experiment.
_IN_LINE = const(("meter", "pipe", "fitting"))


def _entries(app: "App") -> "list[tuple[str, str, str, list[int]]]":
    """Each entry's text, its module here, the function in it, and the elements that it measures."""
    elements = app.stand["elements"]

    def of(*kinds: str) -> list[int]:
        return [index for index, element in enumerate(elements) if element["kind"] in kinds]

    falling = [index for index in of("outlet") if "tank_area_cm2" in elements[index]]
    experiments = [("lab_" + kind, "lab", "in_line", of(*_IN_LINE)) for kind in _IN_LINE if of(kind)][:1] + [
        ("lab_outlet", "outlets", "steady_head", of("outlet")),
        ("lab_falling", "outlets", "falling_head", falling),
        ("lab_hammer", "lab", "hammer", of("hammer")),
    ]
    return [entry for entry in experiments if entry[3]] + [
        ("earlier_runs", "browse", "earlier_runs", []),
        ("calibration", "calibrate", "menu", []),
    ]


def menu(app: "App") -> "Screen[None]":
    panel, entries, chosen = app.panel, _entries(app), 0
    if app.calibration_lost:
        app.calibration_lost = False
        yield from widgets.tell(panel, "calibration", "calibration_lost")
    while True:
        items = [panel.text(entry[0]) for entry in entries] + [panel.text("other_language")]
        chosen = yield from widgets.menu(panel, app.stand["name"], items, chosen, "")
        if chosen == len(entries):
            yield from _next_language(app)
            continue
        title, module, function, indexes = entries[chosen]
        yield from widgets.pause(panel, title)
        try:
            with Overlay():
                yield from getattr(load("ui." + module), function)(app, title, indexes)
        except widgets.Cancelled:
            pass


def _next_language(app: "App") -> "Screen[None]":
    panel = app.panel
    yield from widgets.pause(panel, "other_language")
    panel.speak(LANGUAGES[(LANGUAGES.index(panel.text.language) + 1) % len(LANGUAGES)])
    try:
        with Overlay():
            load("storage.settings").Settings(app.fingerprints).save("language", panel.text.language)
    except OSError:
        pass  # it still holds until the power goes
