"""Local losses: ξ against Re, and the head lines along the pipe."""

import textwrap
from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from hydrostand_host.report import charts, words
from hydrostand_host.report.charts import Chart
from hydrostand_host.report.columns import (
    AGREEMENT,
    DEVIATION,
    DROP,
    FLOW,
    H1,
    H2,
    REGIMES,
    REYNOLDS,
    Label,
    Number,
    Row,
    head_at,
    head_column,
    kept,
    three_digits,
)
from hydrostand_host.report.course import velocity_sentences
from hydrostand_host.report.kind import Kind
from hydrostand_host.report.kinds.loss_slope import G, loss_plot
from hydrostand_host.report.kinds.valve import opening_charts
from hydrostand_host.report.quantities import M_S, MM, titled
from hydrostand_host.report.words import Words, printable, symbol
from hydrostand_host.results import Json

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ACROSS = 3
_PANELS_TO_A_CHART = 12  # what an A4 page holds
_LATEST_LINES = 3
_NAME_LETTERS = 12  # per line of a label
_MOST_LEVEL_NAMES = 9  # with more names than this, they are written vertically

_XI = Number("xi", symbol("ξ"), with_u=True, new_part=True)
_REFERENCE = Number("reference", Words("handbook ξ", "ξ справ."), exact=True)
_FRICTION = {
    "none": Words("not subtracted", "не вычтено"),
    "control": Words("control section", "контрольный участок"),
    "straight": Words("calculated", "по расчёту"),
}
_LEGEND = Words(
    "h₁, h₂, v₁, v₂: head and mean velocity before and after the fitting. ΔH = Δh + Δhv − hf, where "
    "Δh = h₁ − h₂, Δhv = (v₁² − v₂²)/2g and hf is the friction between the taps. With a control section, "
    "hf = hc₁ − hc₂. ξ = 2gΔH/v². ξ₂ refers to the velocity after the fitting.",
    "h₁, h₂, v₁, v₂ — напор и средняя скорость до и после сопротивления. ΔH = Δh + Δhv − hтр, где "
    "Δh = h₁ − h₂, Δhv = (v₁² − v₂²)/2g, hтр — трение между отборами. При контрольном участке "
    "hтр = hк₁ − hк₂. ξ = 2gΔH/v². ξ₂ отнесён к скорости за сопротивлением.",
)
_DETAILS_LEGEND = Words(
    "Eu and Fr refer to the narrower bore, and Re₂ to the downstream one. σ is the cavitation number.",
    "Eu и Fr отнесены к узкому сечению, а Re₂ — к сечению за сопротивлением. σ — число кавитации.",
)
_ALL_WITH_PIPE = Words(
    "Every ξ includes the pipe between its taps: no friction was subtracted.",
    "Во все значения ξ входит трение в трубе между отборами: оно не вычтено.",
)
_WITH_PIPE = Words(
    "ξ includes the pipe between the taps, since no friction was subtracted, for: {names}.",
    "У этих сопротивлений трение в трубе между отборами не вычтено и входит в ξ: {names}.",
)
_BY_BORE = {
    True: Words("v of the wider bore", "v в широком сечении"),
    False: Words("v of the narrower bore", "v в узком сечении"),
}
_XI_TITLE = Words("ξ against Re", "Зависимость ξ от Re")
_XI_CAPTION = Words("Each point is one run.", "Каждая точка — один опыт.")
_LINES_TITLE = Words("Piezometric and energy lines", "Пьезометрическая и напорная линии")
_LINES_CAPTION = Words(
    "The gap between the lines is the velocity head. Taps are spaced evenly, not to scale. "
    "Where a stretch of pipe has no taps, its loss is not known, and the lines have a break. "
    "At most the latest {count} runs are drawn.",
    "Расстояние между линиями — скоростной напор. Отборы расставлены равномерно, не в масштабе. "
    "Потери на участках без отборов неизвестны, и линии там прерываются. "
    "Показано не более {count} последних опытов.",
)
_PIEZOMETRIC = Words("piezometric line, h", "пьезометрическая линия, h")
_ENERGY = Words("energy line, h + v²/2g", "напорная линия, h + v²/2g")
_HEAD = Words("head", "напор")
_RELATIVE_HEAD = Words("head from the first tap", "напор от первого отбора")


class Stretch(NamedTuple):
    """One fitting's part of the head lines, in mm, from `place` to `place` + 1 along the pipe."""

    row: Row
    place: float
    piezometric: tuple[float, float]
    energy: tuple[float, float]


def _has_heads(rows: list[Row]) -> bool:
    return any(H1.of(row) and H2.of(row) for row in rows)


def _along_the_line(run: Json) -> list[Row]:
    """The rows for the head lines: the run's fittings and its pipes."""
    return kept([Row(run, element) for element in run["elements"] if element["kind"] in ("fitting", "pipe")])


def head_lines(rows: list[Row]) -> list[Stretch]:
    """One run's lines.

    Where only a difference is measured, the energy line goes on from where it last was, or starts from a head of zero.
    """
    stretches: list[Stretch] = []
    place, last_tap, start = 0.0, None, _first_energy(rows)
    for row in rows:
        taps = row.element.get("taps") or [None]
        place += 1 if taps[0] is not None and taps[0] == last_tap else 1.5
        last_tap, gaps = taps[-1], _velocity_heads(row)
        h1, h2, dh = H1.of(row), H2.of(row), row["dh"]
        if gaps and h1 and h2:
            up, down = h1.value, h2.value
        elif gaps and dh:
            energy = stretches[-1].energy[1] if stretches else start
            up = 0 if energy is None else energy - gaps[0]
            down = up - dh.to(MM).value
        else:
            continue
        stretches.append(Stretch(row, place, (up, down), (up + gaps[0], down + gaps[1])))
    return stretches


def _velocity_heads(row: Row) -> tuple[float, float] | None:
    v1, v2 = row["v1"] or row["v"], row["v2"] or row["v"]
    return (v1.value**2 / (2 * G) * MM.per_si, v2.value**2 / (2 * G) * MM.per_si) if v1 and v2 else None


def _first_energy(rows: list[Row]) -> float | None:
    """The total head at the start, calculated back from the first tap whose own head is measured.

    None if there is no such tap.
    """
    lost = 0.0
    for row in rows:
        gaps, head, dh = _velocity_heads(row), H1.of(row), row["dh"]
        if gaps and head and H2.of(row):
            return lost + head.value + gaps[0]
        if gaps and dh:
            lost += dh.to(MM).value + gaps[0] - gaps[1]
    return None


def _draw_lines(runs: list[list[Stretch]], language: str, figure: "Figure") -> None:
    panels = figure.subplots(len(runs), squeeze=False)[:, 0]
    for axes, stretches in zip(panels, runs, strict=True):
        ticks: dict[float, str] = {}
        for row, place, piezometric, energy in stretches:
            ends = (place, place + 1)
            axes.plot(ends, energy, "s--", color=charts.THEORY_COLOUR, label=_ENERGY(language))
            axes.plot(ends, piezometric, "o-", color=charts.MEASURED_COLOUR, label=_PIEZOMETRIC(language))
            ticks |= dict(zip(ends, row.element.get("taps") or [], strict=False))
        axes.set_xticks(list(ticks), [charts.short(printable(tap)) for tap in ticks.values()])
        axes.margins(x=0.015, y=0.08)
        first = stretches[0].row
        flow = f"Q = {FLOW.text(first, language)} {FLOW.unit.words(language)}"
        axes.set_title(f"{words.RUN(language)} {charts.short(first.number)}, {flow}")
        head = titled(_HEAD if _has_heads([first]) else _RELATIVE_HEAD, MM, language)
        axes.set_ylabel(textwrap.fill(head, _NAME_LETTERS))
    names = panels[-1].secondary_xaxis("bottom")
    names.set_xticks(
        [stretch.place + 0.5 for stretch in runs[-1]],
        [textwrap.fill(charts.short(stretch.row.name.partition(" [")[0]), _NAME_LETTERS) for stretch in runs[-1]],
        fontsize=6.3,
        rotation=90 if len(runs[-1]) > _MOST_LEVEL_NAMES else 0,
    )
    names.tick_params(length=0, pad=16)
    charts.add_legend(figure)


def _draw_xi(fittings: list[tuple[str, list[Row]]], language: str, figure: "Figure") -> None:
    across = min(len(fittings), _ACROSS)
    down = -(-len(fittings) // across)
    for index, (name, rows) in enumerate(fittings):
        axes = figure.add_subplot(down, across, index + 1)
        charts.plot_points(axes, charts.points_of(rows, REYNOLDS, _XI), words.MEASURED(language))
        handbook = sorted((x.value, y.value) for x, y in charts.points_of(rows, REYNOLDS, _REFERENCE))
        levels, label = [y for _, y in handbook], words.HANDBOOK(language)
        if len(set(levels)) == 1:
            axes.axhline(levels[0], linestyle="--", color=charts.THEORY_COLOUR, label=label)
        elif levels:
            axes.plot([x for x, _ in handbook], levels, "--", color=charts.THEORY_COLOUR, label=label)
        charts.plot_band(axes, rows, REYNOLDS, language)
        # Keep zero on the axis, so that a small scatter does not look like a trend and a negative loss is easy to see.
        axes.axhline(0, color="0.4", linewidth=0.6)
        axes.update_datalim([(0, level) for level in (0, *levels[:1])], updatex=False)
        axes.margins(0.1)
        axes.locator_params(nbins=4)
        axes.set_title(charts.short(name))
        axes.set_xlabel("Re" if index + across >= len(fittings) else "")
        axes.set_ylabel("" if index % across else _XI.heading(language))
    charts.add_legend(figure)


def _latest_lines(rows: list[Row]) -> list[list[Stretch]]:
    found: list[list[Stretch]] = []
    for _, group in groupby(reversed(rows), key=lambda row: id(row.run)):
        run = next(group).run
        # The names under the lines are those of the last run, so runs on another circuit are not drawn with it.
        if found and run.get("circuit") != found[-1][0].row.run.get("circuit"):
            continue
        lines = head_lines(_along_the_line(run))
        if len(lines) > 1 or _has_heads([stretch.row for stretch in lines]):  # One difference alone makes no line.
            found.insert(0, lines)
        if len(found) == _LATEST_LINES:
            break
    return found


def _charts(rows: list[Row], language: str) -> Iterator[Chart]:
    fittings = list(charts.by_name(row for row in rows if row["xi"] and row["Re"]).items())
    for start in range(0, len(fittings), _PANELS_TO_A_CHART):
        some = fittings[start : start + _PANELS_TO_A_CHART]
        title_lines = max(charts.short(name).count("\n") for name, _ in some)
        height = 0.9 + (1.35 + 0.14 * title_lines) * -(-len(some) // _ACROSS)
        yield Chart(_XI_TITLE(language), _XI_CAPTION(language), height, partial(_draw_xi, some, language))
    yield from opening_charts(rows, language)
    if runs := _latest_lines(rows):
        caption = _LINES_CAPTION(language, count=_LATEST_LINES)
        yield Chart(_LINES_TITLE(language), caption, 1.15 + 1.05 * len(runs), partial(_draw_lines, runs, language))


def _methods(rows: list[Row]) -> list[tuple[Row, Words]]:
    """A course may change its velocity during the term, and ξ by one velocity is not ξ by another."""
    ways = [(row, bool(row.element.get("in_wide_bore"))) for row in rows if row["xi"]]
    wide, narrow = ({row.name for row, way in ways if way is is_wide} for is_wide in (True, False))
    mixed = wide & narrow
    return [(row, _BY_BORE[way]) for row, way in ways if mixed and row.name in mixed]


def _findings(rows: list[Row], language: str) -> list[str]:
    return velocity_sentences(rows, language) + _pipe_sentences(rows, language)


def _pipe_sentences(rows: list[Row], language: str) -> list[str]:
    with_pipe = charts.by_name(row for row in rows if row["xi"] and row.element.get("friction") == "none")
    if not with_pipe:
        return []
    is_all = len(with_pipe) == len(charts.by_name(rows))
    return [(_ALL_WITH_PIPE if is_all else _WITH_PIPE)(language, names="; ".join(with_pipe))]


KIND = Kind(
    title=Words("Local losses", "Местные сопротивления"),
    element=Words("Fitting", "Сопротивление"),
    headline=_XI,
    table=(
        H1,
        H2,
        head_column("hc1", Words("hc₁", "hк₁"), head_at(0, "control_taps")),
        head_column("hc2", Words("hc₂", "hк₂"), head_at(1, "control_taps")),
        Number("v1", symbol("v₁"), M_S, rounding=three_digits),
        Number("v2", symbol("v₂"), M_S, rounding=three_digits),
        DROP,
        head_column("dh_velocity", symbol("Δhv")),
        head_column("dh_friction", Words("hf", "hтр")),
        head_column("dH", symbol("ΔH")),
        _XI,
        _REFERENCE,
        DEVIATION,
        AGREEMENT,
        Number("xi2", symbol("ξ₂"), new_part=True),
        REYNOLDS,
    ),
    details=(
        Label("regime", Words("regime", "режим"), REGIMES),
        Label("friction", Words("friction", "трение"), _FRICTION),
        Number("Re2", symbol("Re₂"), with_u=True),
        Number("Eu", symbol("Eu"), with_u=True),
        Number("Fr", symbol("Fr"), with_u=True),
        Number("cavitation", symbol("σ"), with_u=True),
        # Only the CSV has these as columns. Elsewhere they take the place of ξ, the handbook's ξ and Re.
        *(Number(key, symbol(key)) for key in ("xi_course", "reference_course", "Re_course")),
    ),
    legend=_LEGEND,
    details_legend=_DETAILS_LEGEND,
    charts=_charts,
    findings=_findings,
    form="h1 h2 hc1 hc2 run v1 v2 dh dh_friction? dH xi reference Re",
    plot=partial(loss_plot, _XI),
    methods=_methods,
)
