"""Earlier runs, newest first: all of them, or one group's."""

from hydrostand import const
from hydrostand.core.keys import OF_KIND
from hydrostand.labs import stages
from hydrostand.procedure.heap import Tidily
from hydrostand.storage import cbor, config, frames, marks
from hydrostand.ui import progress, widgets
from hydrostand.ui.buttons import BACK, OK, UP
from hydrostand.ui.canvas import COLUMNS, shortened

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator

    from hydrostand.procedure.bench import Bench
    from hydrostand.storage.shapes import Summary
    from hydrostand.ui.widgets import Screen


def browse(bench: "Bench") -> "Screen[None]":
    panel, log, pages, wanted = bench.panel, bench.log, stages.pages_of(bench), 0
    if log.next_number <= log.first:
        yield from widgets.tell(panel, "earlier_runs", "no_runs")
        return
    for kind in OF_KIND:  # the stand file may have been another
        pages.prepare(panel, kind)
    if bench.teaching.get("groups"):
        from hydrostand.labs import group

        wanted = yield from group.key_in(bench, "whose_runs")
    number = yield from _next(bench, log.first, -1, wanted)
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
            corner = panel.text("of_group") % summary["group"] if "group" in summary else ""
            corner = (corner + " " + panel.text("struck") * marks.is_struck(log, number)).strip()
            rows = pages.run_rows(panel, summary) + (_when(bench, number, summary),)
            panel.show(shortened(heading, COLUMNS - len(corner) - 1), rows, ("back", "up", "down", "ok"), corner)
        key = yield from widgets.pressed()
        if key == BACK:
            return
        if key != OK:
            number = yield from _next(bench, number, 1 if key == UP else -1, wanted)
        elif packed == bench.packed_stand:
            yield from pages.show(panel, heading, bench.stand, summary)
        else:
            bench.pause("earlier_runs")
            with Tidily():
                stand = config.inflate(packed)
            yield from pages.show(panel, heading, stand, summary)
            del stand


def _when(bench: "Bench", number: int, summary: "Summary") -> "str | tuple[str, str]":
    date = summary["time"]
    if "on" in summary:
        power_on, seconds = summary["on"]
        began = marks.beginning(bench.log, number, power_on)
        if began is None:
            since = "+%d:%02d:%02d" % (seconds // 3600, seconds // 60 % 60, seconds % 60)
            return shortened(bench.panel.text("power_on") % power_on, COLUMNS - len(since) - 1), since
        date = list(bench.clock.time.localtime(began + seconds))
    return "%d-%02d-%02d %02d:%02d" % tuple(date[:5]) if date else bench.panel.text("no_date")


def _next(bench: "Bench", number: int, step: int, group: int) -> "Screen[int]":
    """Past either end it comes round. A group's next run may be far off, so that search shows and can be stopped."""
    panel, log = bench.panel, bench.log
    count = log.next_number - log.first

    def move() -> None:
        nonlocal number
        number = log.first + (number - log.first + step) % count

    def search() -> "Generator[None, object, bool]":
        for _ in range(count):
            move()
            try:
                _, encoded = log.read(number, 2)
                # Decoding takes longer than reading, and most runs fail the first test.
                if cbor.encode({"group": group})[1:] in encoded and cbor.decode(encoded).get("group") == group:
                    return True
            except (frames.Damaged, ValueError):
                pass
            yield
        return False

    def draw() -> None:
        panel.show(panel.text("earlier_runs"), (panel.text("searching") % group,), ("stop", "", "", ""))

    if not group:
        move()
    elif not (yield from progress.working(panel, search(), draw)):
        yield from widgets.tell(panel, "earlier_runs", "no_group_runs", group)
        raise widgets.Cancelled
    return number
