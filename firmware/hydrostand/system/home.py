"""The first menu."""

from hydrostand import const, steps
from hydrostand.core.kinds import kind_named
from hydrostand.labs import common
from hydrostand.memory.loader import lab_named
from hydrostand.ui import widgets

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen

    # The key of a lab's name, its module, and the indexes of the elements that it measures.
    LabChoice = tuple[str, str, list[int]]

_OTHER_CHOICES = const(("earlier_runs", "calibration", "other_language"))


def _labs_of(bench: "Bench") -> "list[LabChoice]":
    elements, in_line = bench.stand["elements"], common.indexes_for(bench, "line")
    in_tank = common.indexes_for(bench, "outlets")
    kinds = [elements[index]["kind"] for index in in_line]
    line_title = "lab_" + max(kinds, key=lambda kind: kind_named(kind).rank) if kinds else ""
    sampled = [index for index in in_tank if elements[index] in bench.instruments.stand["elements"]]
    labs = (
        (line_title, "line", in_line),
        ("lab_outlet", "outlets", in_tank),
        ("lab_falling", "falling_head", [index for index in sampled if "tank_area_cm2" in elements[index]]),
        ("lab_hammer", "hammer", common.indexes_for(bench, "hammer")),
    )
    return [(title, module, indexes) for title, module, indexes in labs if indexes]


def start(bench: "Bench") -> "Screen[None]":
    """Tells what went wrong at start-up, and then shows the menu."""
    panel = bench.panel
    if bench.instruments.thermistor and bench.instruments.thermistor.lacks_adc:
        yield from widgets.tell(panel, "no_adc_title", "no_adc")
    if bench.settings_fault:
        yield from widgets.tell(panel, "calibration", bench.settings_fault)
    yield from menu(bench)


def menu(bench: "Bench") -> "Screen[None]":
    panel, labs, chosen = bench.panel, _labs_of(bench), 0
    titles = [title for title, _, _ in labs] + list(_OTHER_CHOICES)
    while True:
        items = [panel.text(title) for title in titles]
        chosen = yield from widgets.menu(panel, panel.named("") or bench.stand["name"], items, chosen, "")
        if chosen < len(labs):
            title, module, indexes = labs[chosen]
            bench.pause()
            yield from widgets.unless_cancelled(lab_named(module).do_lab(bench, title, indexes))
        elif titles[chosen] == "earlier_runs":
            yield from widgets.unless_cancelled(steps.browse_earlier_runs(bench))
        elif titles[chosen] == "calibration":
            bench.pause()
            yield from widgets.unless_cancelled(lab_named("technician").do_lab(bench))
        else:
            yield from steps.change_language(bench)
            chosen = 0  # Otherwise one more OK would change the language back.
