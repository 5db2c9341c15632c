"""The first menu."""

from hydrostand import const
from hydrostand.procedure.on_demand import visit
from hydrostand.ui import widgets
from hydrostand.ui.language import LANGUAGES

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from hydrostand.procedure.bench import Bench
    from hydrostand.ui.widgets import Screen

    Choice = tuple[str, Callable[[], Screen[None]]]  # the key of its text, and what loads it

# Elements in one line are measured together. The first kind present names the experiment.
_IN_LINE = const(("meter", "pipe", "fitting"))


def _choices(bench: "Bench") -> "list[Choice]":
    elements = bench.stand["elements"]

    def of(*kinds: str) -> list[int]:
        return [index for index, element in enumerate(elements) if element["kind"] in kinds]

    line_titles = ["lab_" + kind for kind in _IN_LINE if of(kind)]
    line_title = line_titles[0] if line_titles else ""
    draining = [index for index in of("outlet") if "tank_area_cm2" in elements[index]]

    def line() -> "Screen[None]":
        from hydrostand.labs import in_line

        return in_line.lab(bench, line_title, of(*_IN_LINE))

    def jets() -> "Screen[None]":
        from hydrostand.labs import outlets

        return outlets.lab(bench, of("outlet"))

    def falling_head() -> "Screen[None]":
        from hydrostand.labs import falling

        return falling.lab(bench, draining)

    def surge() -> "Screen[None]":
        from hydrostand.measure.capture import Trace

        trace = Trace()  # while the heap still has a gap that wide
        from hydrostand.labs import hammer

        return hammer.lab(bench, of("hammer"), trace)

    def earlier_runs() -> "Screen[None]":
        from hydrostand.labs import earlier

        return earlier.browse(bench)

    def calibration() -> "Screen[None]":
        from hydrostand.calibration import menu

        return menu.choose(bench)

    choices = (
        (line_title, line, line_title),
        ("lab_outlet", jets, of("outlet")),
        ("lab_falling", falling_head, draining),
        ("lab_hammer", surge, of("hammer")),
        ("earlier_runs", earlier_runs, True),
        ("calibration", calibration, True),
    )
    return [(title, load) for title, load, offered in choices if offered]


def menu(bench: "Bench", lacks_adc: bool = False) -> "Screen[None]":
    panel, choices, chosen = bench.panel, _choices(bench), 0
    if lacks_adc:
        yield from widgets.tell(panel, "no_adc_title", "no_adc")
    if bench.settings.was_damaged:
        bench.settings.was_damaged = False
        yield from widgets.tell(panel, "calibration", "calibration_lost")
    while True:
        items = [panel.text(title) for title, _ in choices] + [panel.text("other_language")]
        chosen = yield from widgets.menu(panel, panel.named("") or bench.stand["name"], items, chosen, "")
        if chosen == len(choices):
            _next_language(bench)
            continue
        try:
            yield from visit(bench, *choices[chosen])
        except widgets.Cancelled:
            pass


def _next_language(bench: "Bench") -> None:
    panel = bench.panel
    bench.pause("other_language")
    panel.speak(LANGUAGES[(LANGUAGES.index(panel.text.language) + 1) % len(LANGUAGES)])
    try:
        bench.settings.save("language", panel.text.language)
    except OSError:
        pass  # it still holds until the power goes
