"""The live screen, on which the flow is set."""

from hydrostand.core import PER_MM_OF_WATER
from hydrostand.core.signals import sensor_name, signals_of, terms_of
from hydrostand.measure import live
from hydrostand.measure.sampler import NO_READING, OUT_OF_RANGE
from hydrostand.ui import progress
from hydrostand.ui.canvas import COLUMNS, shortened

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.app import App
    from hydrostand.ui.widgets import Screen


def flow_row(app: "App") -> tuple[str, str]:
    text, flow = app.panel.text, live.microlitres_a_second(app.rig, app.calibration)
    if not flow:
        return "Q", "—"
    places = 2 if flow < 500_000 else 1 if flow < 5_000_000 else 0
    return "Q", text.number((flow * 60 * 10**places + 500_000) // 1_000_000, places) + " " + text("u_l_min")


def temperature_row(app: "App") -> tuple[str, str]:
    text, reading = app.panel.text, live.millicelsius(app.rig, app.calibration)
    return "T", text("failed") if reading is None else text.number((reading + 50) // 100, 1) + " " + text("u_c")


def head_row(app: "App", elements: "list[dict[str, Any]]") -> tuple[str, str]:
    """The first element's head or drop, for stands that have no meter to set the flow by."""
    for element in elements:
        for taps in signals_of(element):
            symbol = "h" if len(taps) == 1 else "Δh"
            pressures = live.pressures(app.rig, app.calibration)
            total = 0
            for index, sign in terms_of(app.stand["sensors"], taps):
                pressure = pressures[index]
                if pressure is None or not app.rig.sampler.batches:
                    return symbol, "—"
                total += pressure * sign
            return symbol, "%d %s" % (
                (total + PER_MM_OF_WATER // 2) // PER_MM_OF_WATER,
                app.panel.text("u_mm"),
            )
    return "", ""


def _status(app: "App") -> str:
    text, rig = app.panel.text, app.rig
    for code, words in ((NO_READING, "live_failed"), (OUT_OF_RANGE, "live_beyond")):
        names = [sensor_name(sensor) for sensor, mean in zip(app.stand["sensors"], rig.sampler.means) if mean == code]
        if names and rig.sampler.batches:
            return shortened(text(words) % " ".join(names), COLUMNS)
    if not rig.meter:
        return text("live_set_flow")
    return text(
        "live_steady" if rig.meter.is_steady() else "live_settling" if rig.meter.is_turning() else "live_open_flow"
    )


def show(app: "App", title: str, elements: "list[dict[str, Any]]", keys: tuple[str, ...]) -> "Screen[int | None]":
    def draw() -> None:
        app.rig.sampler.want()
        first = flow_row(app) if app.rig.meter else head_row(app, elements)
        app.panel.show(shortened(title, COLUMNS), (first, temperature_row(app), _status(app)), keys)

    return (yield from progress.refreshed(app.panel, draw))
