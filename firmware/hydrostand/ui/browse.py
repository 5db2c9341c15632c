"""Earlier runs, newest first."""

from hydrostand.storage import cbor, config, frames
from hydrostand.storage.log import Log
from hydrostand.ui import results, widgets
from hydrostand.ui.buttons import BACK, OK, UP

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hydrostand.app import App
    from hydrostand.ui.widgets import Screen


def earlier_runs(app: "App", title: str, indexes: list[int]) -> "Screen[None]":
    panel, log = app.panel, Log(known=app.log)
    count = log.next_number - log.first
    if count <= 0:
        yield from widgets.tell(panel, title, "no_runs")
        return
    number = log.next_number - 1
    while True:
        heading = panel.text("run") % number
        try:
            packed, encoded = log.read(number, 2)
            summary = cbor.decode(encoded)
        except (frames.Damaged, ValueError):
            panel.show(heading, panel.text("damaged_run").split("|"), ("back", "up", "down", ""))
        else:
            date = "%d-%02d-%02d %02d:%02d" % tuple(summary["time"][:5]) if summary["time"] else panel.text("no_date")
            panel.show(heading, results.run_rows(panel, summary) + [date], ("back", "up", "down", "ok"))
        key = yield from widgets.pressed(panel)
        if key == BACK:
            return
        if key == OK:
            yield from widgets.pause(panel, title)
            stand = app.stand if packed == app.packed_stand else config.inflate(packed)
            yield from results.show(panel, heading, stand, summary)
        else:
            number = log.first + (number - log.first + (1 if key == UP else -1)) % count
