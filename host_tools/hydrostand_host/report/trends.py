"""Points with a straight line through them, described once for the page's charts and the workbook's."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from hydrostand_host.report import charts
from hydrostand_host.report.charts import Chart, Point
from hydrostand_host.report.quantities import with_decimal_mark

if TYPE_CHECKING:
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

_LINES_TO_A_PANEL = 5
_ACROSS = 2
_MOST_TICKS = 10
_TICK_FACTORS = ((1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8), (1, 2, 5), (1,))  # The finest set that fits is used.


@dataclass(frozen=True)
class Trend:
    name: str
    slope: str  # such as "ξ = 1.20 ± 0.05". It is empty if there is no line.
    points: list[Point]
    ends: list[tuple[float, float]]  # of the line

    @property
    def label(self) -> str:
        return ": ".join(filter(None, (charts.short(self.name), self.slope)))


@dataclass(frozen=True)
class Plot:
    title: str
    caption: str
    axes: tuple[str, str]
    trends: list[Trend]
    is_logarithmic: bool = False

    def panels(self) -> list[list[Trend]]:
        """Splits the trends into panels of a few each, so that their lines can be told apart."""
        size = -(-len(self.trends) // -(-len(self.trends) // _LINES_TO_A_PANEL))
        return [self.trends[start : start + size] for start in range(0, len(self.trends), size)]


def trend_charts(plot: Plot | None, language: str) -> Iterator[Chart]:
    if plot:
        panels = plot.panels()
        for start in range(0, len(panels), _ACROSS):
            some = panels[start : start + _ACROSS]
            yield Chart(plot.title, plot.caption, 2.7 + 0.17 * len(some[0]), partial(_draw, plot, some, language))


def _draw(plot: Plot, panels: list[list[Trend]], language: str, figure: "Figure") -> None:
    for axes, trends in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
        if plot.is_logarithmic:
            axes.set(xscale="log", yscale="log")
        for index, trend in enumerate(trends):
            charts.plot_points(axes, trend.points, trend.label, index)
            if trend.ends:
                axes.plot(*zip(*trend.ends, strict=True), color=charts.COLOURS[index], linewidth=0.8)
        if plot.is_logarithmic:
            _plain_ticks(axes.xaxis, language)
            _plain_ticks(axes.yaxis, language)
        axes.set(xlabel=plot.axes[0], ylabel=plot.axes[1])
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0)


def _plain_ticks(axis: "Axis", language: str) -> None:
    """A lab's flows span less than a decade or two, where powers of ten alone would leave the axis bare."""
    low, high = axis.get_view_interval()
    for factors in _TICK_FACTORS:
        ticks = [tick for power in range(-6, 8) for factor in factors if low <= (tick := factor * 10.0**power) <= high]
        if len(ticks) <= _MOST_TICKS:
            break
    axis.set_ticks(ticks, [with_decimal_mark(f"{tick:g}", language) for tick in ticks])
    axis.set_ticks([], minor=True)
