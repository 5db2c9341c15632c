"""Earlier runs, newest first: all of them, or one group's."""

from hydrostand import const
from hydrostand.procedure import doubtful
from hydrostand.steps import group, run_pages
from hydrostand.storage import cbor, config, frames, marks, summaries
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
    panel, log = bench.panel, bench.log
    if log.next_number <= log.first:
        yield from widgets.tell(panel, "earlier_runs", "no_runs")
        return
    bench.pause()
    wanted = (yield from group.key_in(bench, "whose_runs")) if bench.teaching.get("groups") else 0
    number = yield from _next(bench, log.first, -1, wanted)
    while True:
        heading = panel.text("run") % number
        if log.is_at_hand(number) and not panel.paused:
            panel.canvas.title(heading)
            panel.oled.flush()  # the rest waits for the flash
        else:
            bench.pause()
        try:
            packed, summary = summaries.read(log, number)
        except frames.Damaged:
            panel.show(heading, panel.text("damaged_run").split("|"), ("back", "up", "down", ""))
        else:
            corner = panel.text("of_group") % summary["group"] if "group" in summary else ""
            stand = bench.stand if packed == bench.packed_stand else None
            mark = "struck" if marks.is_struck(log, number) else "in_doubt" * doubtful.is_doubtful(stand, summary)
            corner = (corner + " " + (mark and panel.text(mark))).strip()
            rows = run_pages.run_rows(bench, summary) + (_when(bench, number, summary),)
            room = COLUMNS - len(corner) - 1
            title = heading if len(heading) <= room else "№%d" % number
            panel.show(shortened(title, room), rows, ("back", "up", "down", "ok"), corner)
        key = yield from widgets.pressed()
        if key == BACK:
            return
        if key != OK:
            number = yield from _next(bench, number, 1 if key == UP else -1, wanted)
        elif packed == bench.packed_stand:
            yield from run_pages.show(bench, heading, bench.stand, summary)
        else:
            bench.pause()
            yield from run_pages.show(bench, heading, config.inflate(packed), summary)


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


def _next(bench: "Bench", number: int, step: int, wanted: int) -> "Screen[int]":
    """After the last run comes the first. The search for a group's next run may be long, so it can be stopped."""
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
                if cbor.encode({"group": wanted})[1:] in encoded and cbor.decode(encoded).get("group") == wanted:
                    return True
            except (frames.Damaged, ValueError):
                pass
            yield
        return False

    def draw() -> None:
        panel.show(panel.text("earlier_runs"), (panel.text("searching") % wanted,), ("stop", "", "", ""))

    if not wanted:
        move()
    elif not (yield from progress.working(panel, search(), draw)):
        yield from widgets.tell(panel, "earlier_runs", "no_group_runs", wanted)
        raise widgets.Cancelled
    return number
