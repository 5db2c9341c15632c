"""Flow meters against the measuring tank."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from hydrostand_host.report import charts
from hydrostand_host.report.charts import Chart
from hydrostand_host.report.columns import AGREEMENT, DEVIATION, DROP, FLOW, H1, H2, REYNOLDS, Number, Row, three_digits
from hydrostand_host.report.kind import Kind
from hydrostand_host.report.quantities import L_MIN, LITRE, METER_CONSTANT, PERCENT
from hydrostand_host.report.words import Words, symbol

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ERROR = Number("error_pct", Words("error", "погрешность"), PERCENT, with_u=True)
_DISCHARGE = Number("Cd", symbol("Cd"), with_u=True)
_LEGEND = Words(
    "Q is the reference flow and Qm the meter's; error = (Q − Qm)/Q. Wm is the volume that a counter counted. "
    "For a Venturi or a plate Qm = A√Δh, with A from the stand file's μ and α, and Cd is the discharge coefficient "
    "that was measured.",
    "Q — образцовый расход, Qп — расход по прибору; погрешность = (Q − Qп)/Q. Wп — объём по счётчику. "
    "Для трубы Вентури и диафрагмы Qп = A√Δh, где A найдена по μ и α из файла стенда, а Cd — измеренный "
    "коэффициент расхода.",
)
_TITLE = Words("The meters against the flow", "Расходомеры при разных расходах")
_CAPTION = Words(
    "A meter with a positive error reads low. Bars are ± U.",
    "При положительной погрешности прибор занижает расход. Отрезки — ± U.",
)


def _draw(rows: list[Row], shown: list[Number], language: str, figure: "Figure") -> None:
    for axes, column in zip(figure.subplots(1, len(shown), squeeze=False)[0], shown, strict=True):
        across = REYNOLDS if column is _DISCHARGE and charts.points_of(rows, REYNOLDS, column) else FLOW
        for series, (name, runs) in enumerate(charts.by_name(rows).items()):
            charts.plot_points(axes, charts.points_of(runs, across, column), charts.short(name), series)
            if column is _DISCHARGE:
                charts.plot_band(axes, runs, across, language)
        if column is _ERROR:
            axes.axhline(0, color="0.4", linewidth=0.8)
        charts.label_axes(axes, across, column, language)
    charts.add_legend(figure)


def _charts(rows: list[Row], language: str) -> Iterator[Chart]:
    if shown := [column for column in (_ERROR, _DISCHARGE) if charts.points_of(rows, FLOW, column)]:
        yield Chart(_TITLE(language), _CAPTION(language), 3.2, partial(_draw, rows, shown, language))


KIND = Kind(
    title=Words("Flow meters", "Расходомеры"),
    element=Words("Meter", "Прибор"),
    headline=_ERROR,
    table=(
        H1,
        H2,
        DROP,
        Number("A", symbol("A"), METER_CONSTANT, rounding=three_digits),
        _DISCHARGE,
        Number("W_meter", Words("Wm", "Wп"), LITRE, rounding=three_digits),
        Number("Q_meter", Words("Qm", "Qп"), L_MIN, with_u=True),
        _ERROR,
    ),
    details=(REYNOLDS, Number("reference", Words("handbook Cd", "Cd справ."), exact=True), DEVIATION, AGREEMENT),
    legend=_LEGEND,
    charts=_charts,
    form="h1 h2 run dh A W_meter Q_meter error_pct Cd",
    followed=(_DISCHARGE, _ERROR),
)
