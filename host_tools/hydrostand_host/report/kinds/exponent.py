"""A pipe's log hf against log v, where the slope is the exponent n of hf = k·vⁿ."""

import math
from statistics import linear_regression

from hydrostand.core.friction import LAMINAR_BELOW, TURBULENT_FROM
from hydrostand_host.report import charts
from hydrostand_host.report.charts import Point
from hydrostand_host.report.columns import REGIMES, Row
from hydrostand_host.report.quantities import M_S, MM, titled, with_decimal_mark
from hydrostand_host.report.trends import Plot, Trend
from hydrostand_host.report.words import Words, symbol

_LEAST_SPAN = 1.2  # Over a narrower span of v, the readings' errors would decide the slope.

_TITLE = Words("log hf against log v", "Зависимость lg hтр от lg v")
_CAPTION = Words(
    "hf is the pipe's Δh, and both scales are logarithmic. The slope n of each least-squares line is the exponent in "
    "hf = k·vⁿ. Theory gives 1 for laminar flow, and 1.75 to 2 for turbulent flow.",
    "hтр — это Δh трубы; обе шкалы логарифмические. Прямые проведены методом наименьших квадратов, их наклон n — "
    "показатель степени в hтр = k·vⁿ. По теории он равен 1 в ламинарном режиме и от 1,75 до 2 в турбулентном.",
)
_LOSS = Words("hf", "hтр")
_IN_REGIME = Words("{regime} flow", "{regime} режим")
_FOUND = Words("The exponent in hf = k·vⁿ — {slopes}.", "Показатель степени в hтр = k·vⁿ — {slopes}.")


def exponent_plot(rows: list[Row], language: str) -> Plot | None:
    trends = []
    for name, runs in charts.by_name(rows).items():
        regimes: dict[str, list[Point]] = {}
        for row in runs:
            if (v := row["v"]) and (loss := row["dh"]) and (reynolds := row["Re"]) and min(v.value, loss.value) > 0:
                regimes.setdefault(_regime(reynolds.value), []).append((v, loss.to(MM)))
        trends += [_trend(name, regime, points, language) for regime, points in regimes.items()]
    axes = titled(symbol("v"), M_S, language), titled(_LOSS, MM, language)
    return Plot(_TITLE(language), _CAPTION(language), axes, trends, is_logarithmic=True) if trends else None


def exponent_findings(rows: list[Row], language: str) -> list[str]:
    plot = exponent_plot(rows, language)
    slopes = [f"{trend.name}: {trend.slope}" for trend in (plot.trends if plot else []) if trend.ends]
    return [_FOUND(language, slopes="; ".join(slopes))] if slopes else []


def _regime(reynolds: float) -> str:
    return "laminar" if reynolds < LAMINAR_BELOW else "transitional" if reynolds < TURBULENT_FROM else "turbulent"


def _trend(name: str, regime: str, points: list[Point], language: str) -> Trend:
    """The fitted line for one flow regime. The transition gets no line, because it follows no power law."""
    said = _IN_REGIME(language, regime=REGIMES[regime](language))
    velocities = [v.value for v, _ in points]
    if regime == "transitional" or max(velocities) < _LEAST_SPAN * min(velocities):
        return Trend(name, said, points, [])
    logs = [math.log(loss.value) for _, loss in points]
    exponent, level = linear_regression([math.log(v) for v in velocities], logs)
    ends = [(v, math.exp(level + exponent * math.log(v))) for v in (min(velocities), max(velocities))]
    return Trend(name, f"n = {with_decimal_mark(f'{exponent:.2f}', language)} ({said})", points, ends)
