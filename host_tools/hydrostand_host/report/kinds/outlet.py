"""Orifices and nozzles: the coefficients beside the handbook's, and the falling head."""

import math
from collections.abc import Iterator
from functools import partial
from statistics import fmean, linear_regression
from typing import TYPE_CHECKING

from hydrostand_host.report import charts, words
from hydrostand_host.report.charts import Chart
from hydrostand_host.report.columns import (
    AGREEMENT,
    DEVIATION,
    REYNOLDS,
    Number,
    Row,
    book_spread,
    head_at,
    head_column,
    three_digits,
)
from hydrostand_host.report.kind import Kind
from hydrostand_host.report.quantities import MM, SECOND, Quantity, titled
from hydrostand_host.report.words import Words, printable, symbol
from hydrostand_host.results import Json

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LATEST_SERIES = 6
_MOST_MARKERS = 60
_RUNS_SPREAD = 0.5  # of the space between outlets

_MU = Number("mu", symbol("μ"), with_u=True)
_PAIRS = (
    (_MU, Number("reference", Words("μ ref.", "μ справ."), exact=True)),
    (
        Number("phi", symbol("φ"), with_u=True, new_part=True),
        Number("phi_reference", Words("φ ref.", "φ справ."), exact=True),
    ),
    (
        Number("epsilon", symbol("ε"), with_u=True),
        Number("epsilon_reference", Words("ε ref.", "ε справ."), exact=True),
    ),
    (
        Number("xi", symbol("ξ"), with_u=True, new_part=True),
        Number("xi_reference", Words("ξ ref.", "ξ справ."), exact=True),
    ),
)
_FITTED = (
    Number("fit_from", Words("fitted from", "прямая от"), SECOND, new_part=True),
    Number("fit_to", Words("fitted to", "прямая до"), SECOND),
)
_LEGEND = Words(
    "h is the level on the scale, and H is the head above the outlet's axis. "
    "Discharge μ = Q/(F√(2gH)); velocity φ = x/(2√(yH)), from the "
    "jet's reach x and drop y; contraction ε = μ/φ; loss ξ = 1/φ² − 1. With a falling head, μ comes from "
    "the slope of √H against time. The ref. columns are the handbook's.",
    "h — уровень по шкале, H — напор над осью отверстия. "
    "Коэффициенты: расхода μ = Q/(F√(2gH)); скорости φ = x/(2√(yH)), по "
    "дальности x и высоте падения y струи; сжатия ε = μ/φ; потерь ξ = 1/φ² − 1. При переменном напоре μ "
    "находится по наклону графика √H от времени.",
)
_TITLE = Words("Coefficients beside the handbook's", "Коэффициенты в сравнении со справочными")
_CAPTION = Words("Each point is one run.", "Каждая точка — один опыт.")
_FALLING_TITLE = Words("Falling head", "Истечение при переменном напоре")
_FALLING_CAPTION = Words(
    "With a constant μ, √H falls along a straight line, drawn over the part that was fitted. "
    "At most the latest {count} runs are drawn.",
    "При постоянном μ величина √H убывает по прямой; она проведена по использованному участку. "
    "Показано не более {count} последних опытов.",
)
_STEADY, _FALLING = Words("steady head", "постоянный напор"), Words("falling head", "переменный напор")
_ROOT_HEAD = Words("√H, √m", "√H, √м")


def root_heads(row: Row) -> list[float]:
    """√H of each point of a falling level. Empty if the run has no series or no result."""
    from scipy.optimize import brentq  # slow to import

    levels, head = (row.run.get("series") or {}).get("h"), row["H"]
    if not (levels and head and head.value > 0):
        return []
    if (axis := row.run["series"].get("axis")) is not None:
        return [math.sqrt(max(level - axis, 0)) for level in levels]
    lowest, mean_root = min(levels), math.sqrt(head.value)

    def roots(least_head: float) -> list[float]:
        return [math.sqrt(level - lowest + least_head) for level in levels]

    # The series is of levels on the scale. H is the square of the mean √H, which fixes the outlet's axis.
    if fmean(roots(0)) >= mean_root:
        return []
    return roots(brentq(lambda least: fmean(roots(least)) - mean_root, 0, 2 * head.value))


def _draw_coefficients(outlets: dict[str, list[Row]], language: str, figure: "Figure") -> None:
    pairs = [pair for pair in _PAIRS if any(pair[0].of(row) for rows in outlets.values() for row in rows)]
    panels = figure.subplots(1, len(pairs), sharey=True, squeeze=False)[0]
    for axes, (measured, reference) in zip(panels, pairs, strict=True):
        points, handbook = [], set()
        for place, rows in enumerate(outlets.values()):
            found = [value for row in rows if (value := measured.of(row))]
            for index, value in enumerate(found):
                points.append((value, Quantity(place + _RUNS_SPREAD * ((index + 0.5) / len(found) - 0.5))))
            if measured is _MU and (book := book_spread(rows[-1])):
                colour, alpha, label = charts.THEORY_COLOUR, charts.BAND_ALPHA, words.SPREAD(language)
                axes.barh(place, 2 * book.U, 0.7, book.value - book.U, color=colour, alpha=alpha, label=label)
                axes.use_sticky_edges = False
            handbook |= {(round(value.value, 3), place) for row in rows if (value := reference.of(row))}
        charts.plot_points(axes, points, words.MEASURED(language))
        if handbook:
            values, places = zip(*sorted(handbook), strict=True)
            label = words.HANDBOOK(language)
            axes.plot(values, places, "|", markersize=16, mew=1.5, color=charts.THEORY_COLOUR, label=label)
        axes.set_title(measured.heading(language))
        axes.locator_params(axis="x", nbins=3)
        axes.margins(x=0.12)
    panels[0].set_yticks(range(len(outlets)), [charts.short(name) for name in outlets])
    panels[0].set_ylim(len(outlets) - 0.5, -0.5)
    charts.add_legend(figure)


def _draw_falling(series: list[tuple[Row, list[float]]], language: str, figure: "Figure") -> None:
    axes = figure.add_subplot()
    for index, (row, roots) in enumerate(series):
        times, colour = row.run["series"]["t"], charts.COLOURS[index]
        run = f"{words.RUN(language)} {charts.short(row.number)}"
        label = f"{run}, {charts.short(printable(row.element['name']))}: μ = {_MU.text(row, language)}"
        step = -(-len(times) // _MOST_MARKERS)
        axes.plot(times[::step], roots[::step], charts.MARKERS[index], color=colour, label=label)
        first, last = row["fit_from"], row["fit_to"]
        ends = (first.value, last.value) if first and last else (min(times), max(times))
        fitted = [(time, root) for time, root in zip(times, roots, strict=True) if root and ends[0] <= time <= ends[1]]
        if len({time for time, _ in fitted}) > 1:
            slope, intercept = linear_regression([time for time, _ in fitted], [root for _, root in fitted])
            axes.plot(ends, [intercept + slope * time for time in ends], color=colour, linewidth=0.8)
    axes.set(xlabel=titled(symbol("t"), SECOND, language), ylabel=_ROOT_HEAD(language))
    charts.add_legend(figure, columns=2)


def _charts(rows: list[Row], language: str) -> Iterator[Chart]:
    if outlets := charts.by_name(row for row in rows if row["mu"]):
        height = min(1.1 + 0.33 * len(outlets), 9)
        yield Chart(_TITLE(language), _CAPTION(language), height, partial(_draw_coefficients, outlets, language))
    falling = [row for row in rows if row.run.get("series") and row["H"]][-_LATEST_SERIES:]
    if series := [(row, roots) for row in falling if (roots := root_heads(row))]:
        caption = _FALLING_CAPTION(language, count=_LATEST_SERIES)
        yield Chart(_FALLING_TITLE(language), caption, 3.2, partial(_draw_falling, series, language))


def _steady_level(row: Row) -> Json | None:
    """The level for a steady-head run. A falling head has no single level, so it gives None."""
    return None if row.run.get("series") else head_at(0)(row)


def _methods(rows: list[Row]) -> list[tuple[Row, Words]]:
    """The two ways to find μ have errors of their own, and the lab is there to compare them."""
    if not any(row.run.get("series") for row in rows):
        return []
    return [(row, _FALLING if row.run.get("series") else _STEADY) for row in rows]


KIND = Kind(
    title=Words("Orifices and nozzles", "Отверстия и насадки"),
    element=Words("Outlet", "Отверстие или насадок"),
    headline=_MU,
    table=(
        head_column("h1", symbol("h"), _steady_level),
        head_column("H", symbol("H")),
        Number("x", symbol("x"), MM, rounding=three_digits),
        *_PAIRS[0],
        DEVIATION,
        AGREEMENT,
        *_PAIRS[1],
        *_PAIRS[2],
        *_PAIRS[3],
        *_FITTED,
    ),
    details=(REYNOLDS, Number("vacuum", Words("vacuum", "вакуум"), MM, with_u=True)),
    legend=_LEGEND,
    charts=_charts,
    form="h1 H x run mu reference phi epsilon xi Re fit_from fit_to",
    methods=_methods,
)
