"""A valve's ξ against its opening."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from hydrostand_host.openings import opening_of
from hydrostand_host.report import charts, words
from hydrostand_host.report.charts import Chart
from hydrostand_host.report.columns import Row
from hydrostand_host.report.quantities import Quantity, with_decimal_mark
from hydrostand_host.report.words import Words, printable, symbol

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TITLE = Words("ξ against the opening: {name}", "Зависимость ξ от открытия: {name}")
_CAPTION = Words(
    "Each point is one run. The scale of ξ is logarithmic.", "Каждая точка — один опыт. Шкала ξ логарифмическая."
)
_SETTING = Words("setting", "положение")
_TICKS = [factor * 10.0**power for power in range(-3, 6) for factor in (1, 2, 5)]


def places_of(settings: list[str]) -> dict[str, float]:
    """The x of each setting: its opening, if each names a different one. Otherwise they are evenly spaced in order."""
    openings = {setting: float(opening) for setting in settings if (opening := opening_of(setting)) is not None}
    is_scale = len(set(openings.values())) == len(settings)
    return openings if is_scale else {setting: place for place, setting in enumerate(settings)}


def _draw(rows: list[Row], language: str, figure: "Figure") -> None:
    axes = figure.add_subplot(yscale="log")
    places = places_of(list(dict.fromkeys(row.element["setting"] for row in rows)))
    points = [(Quantity(places[row.element["setting"]]), xi) for row in rows if (xi := row["xi"])]
    charts.plot_points(axes, points, words.MEASURED(language))
    if book := sorted({(places[row.element["setting"]], xi.value) for row in rows if (xi := row["reference"])}):
        axes.plot(*zip(*book, strict=True), "s--", color=charts.THEORY_COLOUR, label=words.HANDBOOK(language))
    axes.set_xticks(list(places.values()), [printable(setting) for setting in places])
    low, high = axes.get_ylim()
    ticks = [tick for tick in _TICKS if low <= tick <= high]
    axes.set_yticks(ticks, [with_decimal_mark(f"{tick:g}", language) for tick in ticks])
    axes.minorticks_off()
    axes.set(xlabel=_SETTING(language), ylabel=symbol("ξ")(language))
    charts.add_legend(figure)


def opening_charts(rows: list[Row], language: str) -> Iterator[Chart]:
    valves: dict[str, list[Row]] = {}
    for row in rows:
        if row.element.get("setting") and (xi := row["xi"]) and xi.value > 0:
            valves.setdefault(Row(row.run, row.element | {"setting": None}).name, []).append(row)
    for name, its_rows in valves.items():
        if len({row.element["setting"] for row in its_rows}) > 1:
            yield Chart(_TITLE(language, name=name), _CAPTION(language), 2.8, partial(_draw, its_rows, language))
