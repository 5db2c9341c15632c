"""Saving a calibration."""

from hydrostand.overlay import Overlay, load
from hydrostand.ui import widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.app import App
    from hydrostand.ui.widgets import Screen


def keep(app: "App", name: str, value: "Any") -> "Screen[None]":
    """Save a calibration, or say that it could not be."""
    yield from widgets.pause(app.panel, "calibration", "saving")
    try:
        with Overlay():
            load("storage.settings").Settings(app.fingerprints).save(name, value)
    except OSError:
        yield from widgets.tell(app.panel, "not_saved", "not_saved_why")
        raise widgets.Cancelled
    app.calibration[name] = value
