"""The zero before an experiment, and the check of it afterwards."""

from hydrostand.core.signals import sensor_name
from hydrostand.core.value import MILLION
from hydrostand.measure.levels import Refused, check_even, zero_drift
from hydrostand.overlay import Overlay, load
from hydrostand.ui import widgets
from hydrostand.ui.buttons import BACK, OK
from hydrostand.ui.canvas import COLUMNS, shortened
from hydrostand.ui.keep import keep

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from hydrostand.app import App
    from hydrostand.measure.levels import Levels
    from hydrostand.ui.widgets import Screen


def names(app: "App", indexes: "Iterable[int]") -> str:
    """A line of sensors' names."""
    return shortened(" ".join(sensor_name(app.stand["sensors"][index]) for index in indexes), COLUMNS)


def still_levels(app: "App", title: str) -> "Screen[Levels]":
    panel = app.panel
    yield from widgets.pause(panel, title)
    with Overlay():
        from hydrostand.measure.still import Still
        from hydrostand.ui import progress

        still = Still(app.rig)

        def draw() -> None:
            panel.show(panel.text(title), panel.text("keep_still").split("|") + [still.percent], ("stop", "", "", ""))

        return (yield from progress.working(panel, still.levels(), draw))


def refuse(app: "App", refusal: Refused) -> "Screen[None]":
    blamed = [names(app, refusal.args[1:])] if len(refusal.args) > 1 else []
    yield from widgets.tell(app.panel, "refused", refusal.args[0], *blamed)


def _prompt(app: "App", title: str, keys: tuple[str, ...]) -> "Screen[int]":
    level = app.stand.get("zero_level_mm")
    if level is None:
        return (yield from widgets.ask(app.panel, title, "shut_flow", keys))
    return (yield from widgets.ask(app.panel, title, "shut_flow_at_level", keys, level // MILLION))


def offer_zero(app: "App") -> "Screen[None]":
    return set_zero(app, may_skip=True)


def set_zero(app: "App", may_skip: bool = False) -> "Screen[None]":
    while True:
        key = yield from _prompt(app, "zero", ("back", "skip" * may_skip, "", "start"))
        if key == BACK:
            raise widgets.Cancelled
        if key != OK:
            return
        try:
            with app.busy:
                levels = yield from still_levels(app, "zero")
                check_even(app.stand, levels, app.stand.get("zero_level_mm"))
                yield from keep(app, "zero", levels)
            break
        except Refused as refusal:
            yield from refuse(app, refusal)
        except widgets.Cancelled:
            pass
    app.memo.update(zeroed=True)
    failed = [index for index, level in enumerate(levels) if not level and "taps" in app.stand["sensors"][index]]
    if failed:
        yield from widgets.tell(app.panel, "zero", "zeroed_but", names(app, failed))
    else:
        yield from widgets.tell(app.panel, "zero", "zeroed")


def check_zero(app: "App") -> "Screen[None]":
    calibration = app.calibration
    while (yield from _prompt(app, "zero_check", ("skip", "", "", "start"))) == OK:
        try:
            with app.busy:
                levels = yield from still_levels(app, "zero_check")
        except Refused as refusal:
            yield from refuse(app, refusal)
            continue
        yield from widgets.pause(app.panel, "zero_check", "saving")
        moves, drifted = zero_drift(app.stand, calibration["zero"], calibration.get("gain"), levels)
        check = {"time": app.clock.date(), "zero": calibration["zero"], "drift": moves, "drifted": drifted}
        if not load("saving").save_zero_check(app, check):
            yield from widgets.tell(app.panel, "not_saved", "not_saved_why")
        silent = [index for index, zero in enumerate(calibration["zero"]) if zero and not levels[index]]
        if drifted or silent:
            text = "zero_drifted" if drifted else "zero_unchecked"
            yield from widgets.tell(app.panel, "zero_check", text, names(app, drifted or silent))
        else:
            yield from widgets.tell(app.panel, "zero_check", "zero_held")
        return
