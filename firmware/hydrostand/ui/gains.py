"""Matching the gauge sensors' gains at two still levels."""

from hydrostand.measure import levels
from hydrostand.ui import widgets, zero
from hydrostand.ui.keep import keep

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hydrostand.app import App
    from hydrostand.ui.widgets import Screen


def match(app: "App") -> "Screen[None]":
    yield from widgets.confirm(app.panel, "gains", "gains_first", "start")
    try:
        with app.busy:
            first = yield from zero.still_levels(app, "gains")
            levels.check_even(app.stand, first, None)
            yield from widgets.confirm(app.panel, "gains", "gains_second", "start")
            second = yield from zero.still_levels(app, "gains")
            yield from keep(app, "gain", levels.matched_gains(app.stand["sensors"], first, second))
    except levels.Refused as refusal:
        yield from zero.refuse(app, refusal)
        return
    yield from widgets.tell(app.panel, "gains", "gains_matched")
