"""One roughness of a pipe, fitted to Colebrook's law over its runs.

Only the errors that differ from run to run average out. The bore, the length and the instruments' calibration
are as wrong in one run as in the next, so they are carried through the fit whole.
"""

import math
from dataclasses import dataclass, replace
from statistics import fmean

from fluids.friction import Clamond
from scipy.optimize import brentq

from hydrostand.core.fixed import ONE
from hydrostand.core.friction import TURBULENT_FROM
from hydrostand.core.result import INDEPENDENT_INPUTS
from hydrostand.core.statistics import student
from hydrostand_host.report.columns import Row

_ROUGHEST = 0.2  # Δ/d; Moody's chart ends at 0.05
_LEAST_SCATTER = 1e-4  # of λ, so that no run takes all the weight
_WORTH_SAYING = 1.1  # how much the scatter must widen the interval to be mentioned
_STEP = 1e-6
_FLOW_POWER, _BORE_POWER = 2, 5  # λ goes as d⁵/Q², and Re as Q/d


@dataclass(frozen=True)
class Fit:
    """In metres. `low` to `high` covers about 95 %; a `low` of zero leaves only an upper limit."""

    roughness: float
    low: float
    high: float
    bore: float
    runs: int
    scattered: bool  # the runs differ by more than their own errors explain, so the interval is widened


@dataclass(frozen=True)
class _Point:
    reynolds: float
    log_factor: float
    independent: float  # the standard uncertainty of ln λ from errors that differ between runs
    common: dict[str, float]  # the standard uncertainty of ln λ from each kind of input that the runs share
    viscosity: float  # the standard uncertainty of ln Re

    @property
    def weight(self) -> float:
        return 1 / (self.independent**2 + self.common.get("zero", 0) ** 2 + _LEAST_SCATTER**2)


def colebrook(reynolds: float, relative_roughness: float) -> float:
    return float(Clamond(reynolds, relative_roughness))


def fit_roughness(rows: list[Row], bore: float) -> Fit | None:
    """None if no run is turbulent and sound, or if λ is beyond what any roughness gives."""
    points = [point for row in rows if (point := _point(row))]
    if not points:
        return None
    relative = _solve(points, 0)
    if relative >= _ROUGHEST:
        return None
    uncertainty = expected = math.hypot(*_level_uncertainty(points, relative))
    if excess := _excess_scatter(points, relative):
        points = _widened(points, excess)
        relative = _solve(points, 0)
        independent, common = _level_uncertainty(points, relative)
        uncertainty = math.hypot(student(round((independent * ONE) ** 2), len(points) - 1) / ONE, common)
    scattered = uncertainty > _WORTH_SAYING * expected
    # Δ is far from linear in λ, so the interval comes from fitting again with λ moved by its U.
    low, high = (_solve(points, shift) * bore for shift in (-2 * uncertainty, 2 * uncertainty))
    return Fit(relative * bore, low, high, bore, len(points), scattered)


def _point(row: Row) -> _Point | None:
    factor, reynolds = row["lambda"], row["Re"]
    if not (factor and reynolds) or row.is_doubtful:
        return None
    if factor.value <= factor.U or reynolds.value < TURBULENT_FROM:
        return None
    shares = row.element.get("budget") or {"unknown": 1}
    parts = {kind: factor.U / 2 / factor.value * math.sqrt(share) for kind, share in shares.items()}
    independent = math.hypot(*(parts.pop(kind, 0) for kind in INDEPENDENT_INPUTS))
    explained = math.hypot(parts.get("flow", 0) / _FLOW_POWER, parts.get("bore", 0) / _BORE_POWER)
    viscosity = math.sqrt(max((reynolds.U / 2 / reynolds.value) ** 2 - explained**2, 0))
    return _Point(reynolds.value, math.log(factor.value), independent, parts, viscosity)


def _law(point: _Point, relative: float) -> tuple[float, float]:
    """How far the point lies above Colebrook's ln λ, and the slope of that ln λ with Δ/d."""
    factor = colebrook(point.reynolds, relative)
    slope = math.log(colebrook(point.reynolds, relative + _STEP) / factor) / _STEP
    return point.log_factor - math.log(factor), slope


def _solve(points: list[_Point], shift: float) -> float:
    """Δ/d by weighted least squares, with every ln λ moved by `shift`."""

    def pull(relative: float) -> float:
        laws = ((point.weight, *_law(point, relative)) for point in points)
        return sum(weight * slope * (residual + shift) for weight, residual, slope in laws)

    if pull(0) <= 0:
        return 0
    return _ROUGHEST if pull(_ROUGHEST) >= 0 else float(brentq(pull, 0, _ROUGHEST, xtol=1e-10))


def _widened(points: list[_Point], excess: float) -> list[_Point]:
    return [replace(point, independent=math.hypot(point.independent, excess)) for point in points]


def _excess_scatter(points: list[_Point], relative: float) -> float:
    """The scatter of ln λ that the runs' own errors do not explain, as Paule and Mandel estimate it."""
    residuals, freedom = [_law(point, relative)[0] for point in points], len(points) - 1

    def chi_squared(excess: float) -> float:
        weights = [point.weight for point in _widened(points, excess)]
        level = fmean(residuals, weights)
        return sum(weight * (residual - level) ** 2 for weight, residual in zip(weights, residuals, strict=True))

    if not freedom or chi_squared(0) <= freedom + 3 * math.sqrt(2 * freedom):  # three sigma of χ²
        return 0
    return float(brentq(lambda excess: chi_squared(excess) - freedom, 0, max(residuals) - min(residuals)))


def _level_uncertainty(points: list[_Point], relative: float) -> tuple[float, float]:
    """The shifts of every ln λ that move the fit as far as the independent errors do, and the common ones."""
    laws = [_law(point, relative) for point in points]
    total = sum(point.weight * slope for point, (_, slope) in zip(points, laws, strict=True))
    common: dict[str, float] = {}
    independent = 0.0
    for point, (_, slope) in zip(points, laws, strict=True):
        share = point.weight * slope / total
        independent += (share * point.independent) ** 2
        factor = colebrook(point.reynolds, relative)
        by_reynolds = math.log(colebrook(point.reynolds * (1 + _STEP), relative) / factor) / _STEP
        # The flow and the bore move Re too, and the bore Δ/d, so the law moves with the point.
        gains = {
            "flow": 1 + by_reynolds / _FLOW_POWER,
            "bore": 1 + (by_reynolds + slope * relative) / _BORE_POWER,
        }
        for kind, part in (point.common | {"viscosity": by_reynolds * point.viscosity}).items():
            common[kind] = common.get(kind, 0) + share * part * gains.get(kind, 1)
    return math.sqrt(independent), math.hypot(*common.values())
