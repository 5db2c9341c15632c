"""The student's path through any experiment: zero, set the flow, measure, read, and again."""

import gc

from hydrostand import const
from hydrostand.overlay import Overlay, load
from hydrostand.storage import TYPICAL_RUN_BYTES
from hydrostand.ui import widgets
from hydrostand.ui.buttons import BACK
from hydrostand.ui.canvas import COLUMNS, shortened

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.app import App
    from hydrostand.ui.widgets import Screen

    Elements = list[dict[str, Any]]

_FEW_RUNS = const(60)


def in_line(app: "App", title: str, indexes: list[int]) -> "Screen[None]":
    """Fittings, pipes and meters."""
    yield from begin(app)
    if (yield from runs(app, app.panel.text(title), indexes, "in_line", flow_keys(app))):
        yield from finish(app)


def hammer(app: "App", title: str, indexes: list[int]) -> "Screen[None]":
    yield from begin(app, with_zero=False)  # the rise is a difference, so no zero enters it
    yield from runs(app, app.panel.text(title), indexes, "surge", flow_keys(app))


def begin(app: "App", with_zero: bool = True) -> "Screen[None]":
    room = app.log[0] // TYPICAL_RUN_BYTES
    if not room:
        yield from widgets.confirm(app.panel, "flash_title", "flash_full", "next")
    elif room < _FEW_RUNS:
        yield from widgets.confirm(app.panel, "flash_title", "flash_low", "next", room)
    if with_zero and any("taps" in sensor for sensor in app.stand["sensors"]):
        yield from _zero_screen(app, "zero", "offer_zero")


def finish(app: "App") -> "Screen[None]":
    if "zero" in app.calibration:
        yield from _zero_screen(app, "zero_check", "check_zero")


def _zero_screen(app: "App", title: str, function: str) -> "Screen[None]":
    yield from widgets.pause(app.panel, title)
    with Overlay():
        yield from getattr(load("ui.zero"), function)(app)


def flow_keys(app: "App") -> tuple[str, ...]:
    return ("back", "", "tank", "start") if app.rig.meter else ("back", "", "", "tank")


def runs(app: "App", title: str, indexes: list[int], way: str, keys: tuple[str, ...]) -> "Screen[bool]":
    """One run after another until the student leaves. True if any was made.

    `way` names the module in ui/take whose `take(app, elements, key)` returns a run's readings.
    """
    made, elements = False, [app.stand["elements"][index] for index in indexes]
    while True:
        app.panel.show(shortened(title, COLUMNS), (), widgets.NO_KEYS)
        yield from widgets.drawn(app.panel)
        try:
            with Overlay():
                key = yield from load("ui.live").show(app, title, elements, keys)
                if key is None or key == BACK:
                    return made
                with app.busy:
                    yield from widgets.pause(app.panel, "measuring")
                    measured = yield from load("ui.take." + way).take(app, elements, key)
        except widgets.Cancelled:
            continue
        with app.busy:
            number, summary = yield from _saved(app, indexes, measured)
        made = True
        del measured
        yield from _show(app, number, summary)
        del summary


def _saved(app: "App", indexes: list[int], measured: "dict[str, Any]") -> "Screen[tuple[int | None, Any]]":
    yield from widgets.pause(app.panel, "measuring", "computing")
    app.rig.put_away_taps()
    try:
        with Overlay():
            summary = yield from load("reducing").summarise(app, indexes, measured)
        with Overlay():
            return load("saving").save_run(app, summary, measured), summary
    finally:
        gc.collect()
        app.rig.take_up_taps()


def _show(app: "App", number: "int | None", summary: "dict[str, Any]") -> "Screen[None]":
    panel = app.panel
    heading = panel.text("not_saved") if number is None else panel.text("run_saved") % number
    if number is None:
        yield from widgets.tell(panel, "not_saved", "not_saved_why")
        yield from widgets.pause(panel, "not_saved")
    with Overlay():
        yield from load("ui.results").show(panel, heading, app.stand, summary)
