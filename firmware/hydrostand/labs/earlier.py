"""Earlier runs, newest first."""

from hydrostand import const
from hydrostand.core.keys import OF_KIND
from hydrostand.procedure.heap import Tidily
from hydrostand.storage import cbor, config, frames
from hydrostand.ui import results, widgets
from hydrostand.ui.buttons import BACK, OK, UP

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.procedure.bench import Bench
    from hydrostand.storage.shapes import Summary
    from hydrostand.ui.widgets import Screen


def browse(bench: "Bench") -> "Screen[None]":
    panel, log = bench.panel, bench.log
    count = log.next_number - log.first
    if count <= 0:
        yield from widgets.tell(panel, "earlier_runs", "no_runs")
        return
    for kind in OF_KIND:  # the stand file may have been another
        results.prepare(panel, kind)
    number = log.next_number - 1
    while True:
        heading = panel.text("run") % number
        if log.is_at_hand(number) and not panel.paused:
            panel.canvas.title(heading)
            panel.oled.flush()  # the rest waits for the flash
        else:
            bench.pause("earlier_runs")
        try:
            packed, encoded = log.read(number, 2)
            summary: Summary = cbor.decode(encoded)
        except (frames.Damaged, ValueError):
            panel.show(heading, panel.text("damaged_run").split("|"), ("back", "up", "down", ""))
        else:
            date = "%d-%02d-%02d %02d:%02d" % tuple(summary["time"][:5]) if summary["time"] else panel.text("no_date")
            panel.show(heading, results.run_rows(panel, summary) + (date,), ("back", "up", "down", "ok"))
        key = yield from widgets.pressed()
        if key == BACK:
            return
        if key != OK:
            number = log.first + (number - log.first + (1 if key == UP else -1)) % count
        elif packed == bench.packed_stand:
            yield from results.show(panel, heading, bench.stand, summary)
        else:
            bench.pause("earlier_runs")
            with Tidily():
                stand = config.inflate(packed)
            yield from results.show(panel, heading, stand, summary)
            del stand
