"""The flows so far, read back from the log: each element's points against Re, and their mean.

A result that is in doubt is left out.
"""

from hydrostand import const
from hydrostand.core.flags import has_serious
from hydrostand.core.kinds import kind_of, series_key
from hydrostand.core.series import disagree, mean_of
from hydrostand.procedure import doubtful
from hydrostand.procedure.naming import as_the_course_has_them, name_with_setting
from hydrostand.storage import frames, summaries
from hydrostand.storage.packing import RUN_KEYS, unpack
from hydrostand.ui import progress, scatter, widgets
from hydrostand.ui.buttons import BACK, DOWN
from hydrostand.ui.canvas import COLUMNS, shortened
from hydrostand.ui.quantities import QuantityText

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator

    from hydrostand.core.shapes import Element
    from hydrostand.procedure.bench import Bench
    from hydrostand.procedure.shapes import Lab
    from hydrostand.ui.language import Texts
    from hydrostand.ui.widgets import Screen

    Page = tuple[bytes, tuple[str, str], tuple[str, str]]  # the plot, the rows beside it, and the row below
    # The value, its U, its own share, the handbook's value and spread, and Re or Q.
    Point = tuple[int, int, int, int, int, int]

# A plot needs far fewer than the 64 bits that a result has after its point, and short numbers are quicker.
_DROPPED_BITS = const(40)
_KEPT_BITS = const(24)
_BESIDE = const(8)  # characters


def show(bench: "Bench", lab: "Lab") -> "Screen[None]":
    panel, text, elements = bench.panel, bench.panel.text, bench.elements_of(lab)
    numbers, place = [number for number in sorted(lab["flows"]) if number not in lab["struck"]], 0
    points: list[list[Point]] = [[] for _ in elements]
    pages: list[Page | None] = []

    def work() -> "Generator[None, object, None]":
        nonlocal place
        for number in numbers:
            yield from _gather(bench, number, elements, points)
            place += 1
        for element, its_points in zip(elements, points):
            yield
            pages.append(_page(text, element, its_points) if its_points else None)

    def draw() -> None:
        panel.show(text("series"), (text("computing"), "", 100 * place // (len(numbers) + 1)), ("stop", "", "", ""))

    yield from progress.working(panel, work(), draw)
    place = 0
    while True:
        corner, page = "%d/%d" % (place + 1, len(pages)), pages[place]
        name = shortened(name_with_setting(panel, elements[place], lab["choice"]), COLUMNS - len(corner) - 1)
        keys = ("back", "left", "right", "") if len(pages) > 1 else ("back", "", "", "")
        if page:
            plot, beside, below = page
            panel.canvas.title(name, corner)
            scatter.draw(panel.canvas, plot, beside)
            panel.canvas.row(2, below)
            panel.offer(keys)
        else:
            panel.show(name, text("no_sound_result").split("|"), keys, corner)
        key = yield from widgets.pressed()
        if key == BACK:
            return
        place = (place + (1 if key == DOWN else -1)) % len(pages)


def _has_reynolds(element: "Element") -> bool:
    return series_key(element) != "error_pct"


def _gather(
    bench: "Bench", number: int, elements: "list[Element]", points: "list[list[Point]]"
) -> "Generator[None, object, None]":
    try:
        _, summary = summaries.read(bench.log, number)
    except frames.Damaged:
        return
    flow, _ = unpack(RUN_KEYS, summary["run"]).get("Q", (0, 0))
    _, _, _, first = summary["elements"][0]
    for place, (element, entry) in enumerate(zip(elements, summary["elements"])):
        yield
        if has_serious(summary["flags"] | doubtful.flags_of_entry(bench.stand, summary, entry)):
            continue
        _, _, _, packed = entry
        values = as_the_course_has_them(unpack(kind_of(element).quantities, packed, first))
        across, _ = values.get("Re", (0, 0)) if _has_reynolds(element) else (flow * 60_000, 0)
        if pair := values.get(series_key(element)):
            value, bar, book, spread, across = (
                raw >> _DROPPED_BITS for raw in pair + values.get("reference", (0, 0)) + (across,)
            )
            points[place].append((value, bar, summary["own"][place], book, spread, across))


def _range_within(text: str, room: int) -> str:
    """A number is never cut. "Re 3.6…175·10³" becomes "Re3.6…175·10³", then "Re3.6…175e3", and then nothing."""
    for long, short in ((" ", ""), ("·10³", "e3")):
        if len(text) > room:
            text = text.replace(long, short)
    return text if len(text) <= room else ""


def _page(text: "Texts", element: "Element", points: "list[Point]") -> "Page":
    mean, expanded = mean_of([point[:3] for point in points])
    shown = QuantityText(text, series_key(element), (mean << _DROPPED_BITS, expanded << _DROPPED_BITS))
    margin = shown.margin + shown.unit if len(shown.margin + shown.unit) <= _BESIDE else text("huge_margin")
    places = sorted(across for _, _, _, _, _, across in points)
    words, per_unit = ("Re %s…%s·10³", 1000) if _has_reynolds(element) else ("Q %s…%s", 1)
    ends = tuple(text.two_digits(100 * across // per_unit >> _KEPT_BITS) for across in (places[0], places[-1]))
    beside = (text("mean") % shown.symbol, shown.within(_BESIDE))
    follows_a_law = series_key(element) == "lambda"
    if not follows_a_law and disagree([(value, bar, own, across) for value, bar, own, _, _, across in points]):
        beside, margin = (text("runs_differ"), text("no_mean")), ""
    return (
        scatter.laid_out([(across, value, bar, book, spread) for value, bar, _, book, spread, across in points]),
        beside,
        (_range_within(words % ends, COLUMNS - len(margin) - 1) if places[0] else "", margin),
    )
