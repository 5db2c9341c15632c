"""Pipe friction: the λ-Re chart, and one roughness over the runs."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from hydrostand.core.friction import LAMINAR_BELOW, TURBULENT_FROM
from hydrostand_host.report import charts, words
from hydrostand_host.report.charts import Chart
from hydrostand_host.report.columns import (
    AGREEMENT,
    DEVIATION,
    DROP,
    H1,
    H2,
    REGIMES,
    REYNOLDS,
    Label,
    Number,
    Row,
    book_spread,
    three_digits,
)
from hydrostand_host.report.kind import Kind
from hydrostand_host.report.kinds.exponent import exponent_findings, exponent_plot
from hydrostand_host.report.quantities import M_S, MM, Quantity, with_decimal_mark
from hydrostand_host.report.words import Words, symbol

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from hydrostand_host.report.roughness import Fit

_CURVES = (20, 50, 100, 200, 500, 1000, 2000, 5000)  # d/Δ
_CURVE_POINTS = 60
_FACTOR_TICKS = (0.01, 0.015, 0.02, 0.03, 0.04, 0.05, 0.06, 0.08, 0.1)

_LAMBDA = Number("lambda", symbol("λ"), with_u=True)
_ZONES = REGIMES | {
    "laminar": Words("laminar", "ламинарная"),
    "transitional": Words("transitional", "переходная"),
    "smooth": Words("smooth", "гладкая"),
    "mixed": Words("mixed", "смешанная"),
    "rough": Words("rough", "квадратичная"),
}
_LEGEND = Words(
    "λ = 2gΔh·d/(Lv²). Δ is the roughness by Colebrook's law; Δq is by the quadratic formula, which holds "
    "only in the rough zone. The handbook λ is 64/Re, or Colebrook's for the roughness in the stand file.",
    "λ = 2gΔh·d/(Lv²). Δ — шероховатость по Колбруку, Δкв — по формуле, верной только в квадратичной зоне. "
    "Справочное λ — это 64/Re или λ по Колбруку при шероховатости из файла стенда.",
)
_TITLE = Words("λ against Re", "Зависимость λ от Re")
_CAPTION = Words(
    "Grey curves are Colebrook's law, each marked with its d/Δ. Shading is the fitted roughness's interval.",
    "Серые кривые — формула Колбрука, у каждой указано d/Δ. Заливка — интервал подобранной шероховатости.",
)
_SMOOTH = Words("smooth", "гладкая")
_FITTED = Words("fitted Δ", "подобранная Δ")
_FOUND = Words(
    "{name}: fitted roughness Δ = {roughness} mm, 95 % interval {low} to {high} mm, d/Δ = {ratio}.",
    "{name}: подобранная шероховатость Δ = {roughness} мм, интервал 95 % от {low} до {high} мм, d/Δ = {ratio}.",
)
_UPPER_LIMIT = Words(
    "{name}: the pipe cannot be told from a smooth one. Its roughness is under {high} mm.",
    "{name}: труба неотличима от гладкой. Её шероховатость меньше {high} мм.",
)
_BELOW_SMOOTH = Words(
    "{name}: λ is below that of a smooth pipe, so no roughness fits. Check the bore, the flow and the zero.",
    "{name}: λ меньше, чем у гладкой трубы, и шероховатость не подобрать. Проверьте диаметр, расход и ноль.",
)
_NO_FIT = Words(
    "{name}: no roughness can be fitted. It takes a sound run above Re 4000 with a plausible λ.",
    "{name}: шероховатость не подобрать. Нужен достоверный опыт при Re больше 4000 с правдоподобным λ.",
)
_USED = Words("Runs used: {used} of {all}.", "Учтено опытов: {used} из {all}.")
_SCATTERED = Words(
    "The runs scatter more than their readings explain, so the interval is widened.",
    "Разброс опытов больше погрешности показаний, поэтому интервал расширен.",
)


def _fits(rows: list[Row]) -> Iterator[tuple[str, int, "Fit | None"]]:
    """Each pipe's name, number of runs and fit."""
    from hydrostand_host.report.roughness import fit_roughness  # scipy is slow to import

    pipes: dict[tuple[str, float], list[Row]] = {}
    for row in rows:
        if bores := row.element.get("bores"):
            pipes.setdefault((row.name, bores[0]), []).append(row)
    for (name, bore), runs in pipes.items():
        yield name, len(runs), fit_roughness(runs, bore)


def _findings(rows: list[Row], language: str) -> list[str]:
    return [
        _finding(name, count, fit, language) if fit else _NO_FIT(language, name=name)
        for name, count, fit in _fits(rows)
    ] + exponent_findings(rows, language)


def _finding(name: str, count: int, fit: "Fit", language: str) -> str:
    half_width = (fit.high - fit.low) / 2
    roughness, low, high = (
        Quantity(size, half_width).to(MM).text(language) for size in (fit.roughness, fit.low, fit.high)
    )
    if fit.low > 0:
        ratio = Quantity(fit.bore / fit.roughness, fit.bore * half_width / fit.roughness**2).text(language)
        verdict = _FOUND(language, name=name, roughness=roughness, low=low, high=high, ratio=ratio)
    else:
        verdict = (_UPPER_LIMIT if fit.high > 0 else _BELOW_SMOOTH)(language, name=name, high=high)
    sentences = [verdict, _USED(language, used=fit.runs, all=count)]
    return " ".join([*sentences, _SCATTERED(language)] if fit.scattered else sentences)


def _draw(rows: list[Row], language: str, figure: "Figure") -> None:
    from hydrostand_host.report.roughness import colebrook

    axes = figure.add_subplot(xscale="log", yscale="log")
    points = charts.points_of(rows, REYNOLDS, _LAMBDA)
    left = min(1e3, *(x.value / 1.5 for x, _ in points))
    right = max(1e6, *(x.value * 1.5 for x, _ in points))
    bottom = min(0.01, *(y.value / 1.2 for _, y in points))
    top = max(0.1, *(y.value * 1.2 for _, y in points))
    span = [TURBULENT_FROM * (right / TURBULENT_FROM) ** (i / _CURVE_POINTS) for i in range(_CURVE_POINTS + 1)]

    def curve(relative: float) -> list[float]:
        return [colebrook(reynolds, relative) for reynolds in span]

    def mark(text: str, x: float, y: float) -> None:
        axes.annotate(text, (x, y), (4, 0), textcoords="offset points", va="center", annotation_clip=False)

    for label, relative in [*((str(ratio), 1 / ratio) for ratio in _CURVES), (_SMOOTH(language), 0)]:
        factors = curve(relative)
        axes.plot(span, factors, color="0.55", linewidth=0.7)
        mark(label, right, max(factors[-1], bottom))
    mark("d/Δ", right, top)
    axes.plot([left, LAMINAR_BELOW], [64 / left, 64 / LAMINAR_BELOW], color="0.55", linewidth=0.7)
    mark("64/Re", 1500, 64 / 1400)
    for series, (name, runs) in enumerate(charts.by_name(rows).items()):
        charts.plot_points(axes, charts.points_of(runs, REYNOLDS, _LAMBDA), charts.short(name), series)
    # Draw bars, because a band would cross the transition zone, where the handbook has no reliable value.
    if books := [(at.value, book) for row in rows if (at := REYNOLDS.of(row)) and (book := book_spread(row))]:
        lows, highs = ([book.value + side * book.U for _, book in books] for side in (-1, 1))
        label = words.SPREAD(language)
        axes.vlines([at for at, _ in books], lows, highs, color=charts.COLOURS[2], alpha=0.25, lw=7, label=label)
    for _, _, fit in _fits(rows):
        if fit and fit.high > 0:
            colour = charts.THEORY_COLOUR
            axes.plot(span, curve(fit.roughness / fit.bore), "--", color=colour, label=_FITTED(language))
            low, high = curve(fit.low / fit.bore), curve(fit.high / fit.bore)
            axes.fill_between(span, low, high, color=colour, alpha=0.15, linewidth=0)
    axes.set(xlim=(left, right), ylim=(bottom, top))
    ticks = [tick for tick in (0.001, 0.003, *_FACTOR_TICKS, 0.3, 1, 10) if bottom <= tick <= top]
    axes.set_yticks(ticks, [with_decimal_mark(f"{tick:g}", language) for tick in ticks])
    axes.grid(which="minor", axis="x", color="0.94")
    charts.label_axes(axes, REYNOLDS, _LAMBDA, language)
    charts.add_legend(figure)


def _charts(rows: list[Row], language: str) -> Iterator[Chart]:
    # Logarithmic axes have no place for a negative loss; the table shows and flags it.
    shown = [row for row in rows if all((found := row[key]) and found.value > 0 for key in ("lambda", "Re"))]
    if shown:
        yield Chart(_TITLE(language), _CAPTION(language), 4.2, partial(_draw, shown, language))


KIND = Kind(
    title=Words("Pipe friction", "Трение по длине"),
    element=Words("Pipe", "Труба"),
    headline=_LAMBDA,
    table=(
        H1,
        H2,
        Number("v", symbol("v"), M_S, rounding=three_digits),
        DROP,
        REYNOLDS,
        _LAMBDA,
        Label("zone", Words("zone", "зона"), _ZONES),
        Number("roughness", symbol("Δ"), MM, with_u=True, new_part=True),
        Number("roughness_quadratic", Words("Δq", "Δкв"), MM, with_u=True),
        Number("d_over_roughness", symbol("d/Δ")),
    ),
    details=(
        Number("reference", Words("handbook λ", "λ справ."), exact=True),
        DEVIATION,
        AGREEMENT,
        Number("lambda_blasius", Words("λ Blasius", "λ Блазиуса"), exact=True),
        Number("lambda_konakov", Words("λ Konakov", "λ Конакова"), exact=True),
        Number("lambda_nikuradse", Words("λ Nikuradse", "λ Никурадзе"), exact=True),
    ),
    legend=_LEGEND,
    charts=_charts,
    findings=_findings,
    form="h1 h2 run v dh Re lambda reference roughness d_over_roughness",
    plot=exponent_plot,
    has_mean=False,
)
