"""The two labs on a tank's outlets, of which one is open at a time."""

from hydrostand import const
from hydrostand.labs import routine, setting
from hydrostand.ui import widgets

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.labs.routine import Take
    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen


def each_outlet(bench: "Bench", indexes: list[int], keys: tuple[str, ...], take: "Take") -> "Screen[None]":
    yield from routine.begin(bench, indexes)
    yield from routine.offer_zero(bench)
    names = [bench.panel.named(bench.stand["elements"][index]["name"]) for index in indexes]
    series: dict[int, setting.Flows] = {}
    chosen, made = 0, False
    while True:
        try:
            chosen = yield from widgets.menu(bench.panel, bench.panel.text("which_outlet"), names, chosen)
        except widgets.Cancelled:
            break
        flows = series.setdefault(chosen, setting.Flows(bench, [indexes[chosen]]))
        made = (yield from routine.runs(bench, names[chosen], flows, keys, take)) or made
    if made:
        yield from routine.check_zero(bench)
