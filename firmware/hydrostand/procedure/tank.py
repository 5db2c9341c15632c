"""Timing a fill of the measuring tank: the button is the stopwatch, and the volume is keyed in."""

from hydrostand import const
from hydrostand.ui import keypad, progress, widgets
from hydrostand.ui.buttons import OK

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.measure.averaging import Averaging
    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen

_SHORTEST_MS = const(3000)
_LONGEST_MS = const(3_600_000)
_MOST_CENTILITRES = const(99_999)


def time_fill(bench: "Bench", averaging: "Averaging") -> "Screen[None]":
    """Averages the readings from the press of Start to the press of Stop."""
    panel, meter = bench.panel, bench.instruments.meter
    yield from widgets.confirm(panel, "tank_title", "tank_start", "start")
    averaging.restart()
    watch, unsteady = meter.watch() if meter else None, False

    def draw() -> None:
        seconds = "%d %s" % (averaging.elapsed_ms() // 1000, panel.text("u_s"))
        panel.show(panel.text("tank_title"), panel.text("tank_stop").split("|"), ("back", "", "", "stop"), seconds)

    def step() -> bool:
        nonlocal unsteady
        averaging.poll()
        unsteady = unsteady or bool(watch and watch.has_changed())
        return averaging.elapsed_ms() > _LONGEST_MS

    key = yield from progress.refreshed(panel, draw, step)
    averaging.poll()
    if key != OK:
        raise widgets.Cancelled
    if averaging.elapsed_ms() < _SHORTEST_MS:
        yield from widgets.tell(panel, "tank_title", "tank_too_short")
        raise widgets.Cancelled
    if unsteady:
        averaging.flags.append("unsteady_flow")


def volume(bench: "Bench", keyed_before: int = 0) -> "Screen[int]":
    """In millilitres."""
    offered = keyed_before // 10 or min(bench.instruments.rules["volume_l"] // 10_000, _MOST_CENTILITRES)
    return 10 * (
        yield from keypad.key_in(bench.panel, bench.panel.text("tank_title"), "tank_volume", "u_l", offered, 5, 2)
    )
