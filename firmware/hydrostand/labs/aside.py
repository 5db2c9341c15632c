"""What the live screen offers besides a run: the piezometers, the series so far, and striking a run out."""

from hydrostand import const
from hydrostand.procedure.on_demand import visit
from hydrostand.ui import widgets

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.labs.setting import Flows
    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen


def choose(bench: "Bench", flows: "Flows") -> "Screen[None]":
    panel, elements = bench.panel, flows.elements

    def series() -> "Screen[None]":
        from hydrostand.labs import series

        return series.show(bench, elements, flows.kept())

    def heads() -> "Screen[None]":
        from hydrostand.labs import heads

        return heads.watch(bench, elements)

    if not flows.words:
        return (yield from heads())
    choices = (
        ("series", series, len(flows.kept()) > 1 and not bench.teaching.get("readings_only")),
        ("piezometers", heads, flows.has_heads),
        ("strike", lambda: _strike(bench, flows), True),
    )
    offered = [(title, load) for title, load, has_use in choices if has_use]
    chosen = yield from widgets.menu(panel, panel.text("this_lab"), [panel.text(title) for title, _ in offered])
    yield from visit(bench, *offered[chosen])


def _strike(bench: "Bench", flows: "Flows") -> "Screen[None]":
    """Only these students' own runs are on offer. Choosing one that is struck out takes it back."""
    from hydrostand.storage import marks

    panel, text, numbers = bench.panel, bench.panel.text, sorted(flows.words, reverse=True)
    items = [text("run") % n + ": " + (text("struck") if n in flows.struck else flows.described(n)) for n in numbers]
    number = numbers[(yield from widgets.menu(panel, text("strike"), items))]
    was_struck = number in flows.struck
    yield from widgets.confirm(panel, "strike", "restore_run" if was_struck else "strike_run", "yes", number)
    bench.pause("strike", "saving")
    try:
        marks.strike(bench.log, number, not was_struck)
    except OSError:
        return (yield from widgets.tell(panel, "not_saved", "not_saved_why"))
    flows.strike(number, not was_struck)
