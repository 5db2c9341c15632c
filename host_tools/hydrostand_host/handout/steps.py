"""The steps of a student's calculation. Each formula is here twice: as it is printed, and as `mark` follows it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from math import isfinite, log10, pi, sqrt

from hydrostand.core.fixed import ONE
from hydrostand.core.flags import Unavailable
from hydrostand.core.water import Water
from hydrostand_host.report.words import Words, symbol
from hydrostand_host.results import exact

G = 9.81

Values = Mapping[str, float]  # in SI units, by the keys of QUANTITIES


@dataclass(frozen=True)
class Step:
    key: str
    formula: Words
    calculate: Callable[[Values], float] = field(compare=False)

    def result(self, values: Values) -> float | None:
        """None where a value is missing or makes no sense, such as a root of a negative head."""
        try:
            found = self.calculate(values)
        except (ArithmeticError, ValueError, KeyError, Unavailable):
            return None
        return found if isfinite(found) else None


def _step(key: str, formula: str, calculate: Callable[[Values], float]) -> Step:
    return Step(key, symbol(formula), calculate)


def _area(bore: float) -> float:
    return pi * bore**2 / 4


@lru_cache(maxsize=1000)
def _water(celsius: float) -> Water:
    return Water(exact(celsius))


def _viscosity(n: Values) -> float:
    return ONE / _water(n["T"]).reynolds(exact(1), exact(1)).raw


def _density(n: Values) -> float:
    return _water(n.get("T", 20)).density.raw / ONE


def _darcy(reynolds: float, relative_roughness: float) -> float:
    if reynolds < 2300:
        return 64 / reynolds
    inverse_root = 6.0
    for _ in range(20):
        inverse_root = -2 * log10(relative_roughness / 3.7 + 2.51 * inverse_root / reynolds)
    return inverse_root**-2


def _straight_friction(n: Values) -> float:
    lost = 0.0
    for side, length in (("1", "straight_before"), ("2", "straight_after")):
        if f"d{side}" in n and n.get(length):
            bore, v = n[f"d{side}"], n[f"v{side}"]
            lost += _darcy(v * bore / n["nu"], n.get("roughness", 0) / bore) * n[length] / bore * v**2 / (2 * G)
    return lost


def _loss(n: Values) -> float:
    return n["dh"] + (n["v1"] ** 2 - n["v2"] ** 2) / (2 * G) - n.get("dh_friction", 0)


def side_velocity(side: str) -> Step:
    """A side with no bore is a tank."""
    return _step(
        f"v{side}", f"v{side} = 4Q/(π·d{side}²)", lambda n: n["Q"] / _area(n[f"d{side}"]) if f"d{side}" in n else 0
    )


_REFERRED_TO = {
    "narrow": Words("in the narrower bore", "в узком сечении"),
    "downstream": Words("after the fitting", "после сопротивления"),
    "upstream": Words("before the fitting", "до сопротивления"),
}


def referred_to(side: str, convention: str) -> tuple[Step, Step]:
    """A fitting's ξ and Re, on the velocity of that side."""
    where = _REFERRED_TO.get(convention, _REFERRED_TO["narrow"])
    xi = Words(f"ξ = 2g·ΔH/v², where v is the velocity {where.en}", f"ξ = 2g·ΔH/v², где v — скорость {where.ru}")
    reynolds = Words(f"Re = v·d/ν, with v and d {where.en}", f"Re = v·d/ν, где v и d — {where.ru}")
    return (
        Step("xi", xi, lambda n: 2 * G * n["dH"] / n[f"v{side}"] ** 2),
        Step("Re", reynolds, lambda n: n[f"v{side}"] * n[f"d{side}"] / n["nu"]),
    )


FLOW = _step("Q", "Q = W/t", lambda n: n["W"] / n["t"])
VISCOSITY = Step(
    "nu",
    Words("ν (nu): look up the viscosity of water at T", "ν (ню): вязкость воды при T, по справочнику"),
    _viscosity,
)
VELOCITY = _step("v", "v = 4Q/(π·d²)", lambda n: n["Q"] / _area(n["d"]))
DROP = _step("dh", "Δh = h1 − h2", lambda n: n["h1"] - n["h2"])
REYNOLDS = _step("Re", "Re = v·d/ν", lambda n: n["v"] * n["d"] / n["nu"])

CONTROL_FRICTION = _step("dh_friction", "hf = h3 − h4", lambda n: n["h3"] - n["h4"])
STRAIGHT_FRICTION = Step(
    "dh_friction",
    Words(
        "hf = λ1·(l1/d1)·v1²/(2g) + λ2·(l2/d2)·v2²/(2g). In each bore, λ = 64/Re below Re = 2300, "
        "and otherwise 1/√λ = −2·log10(Δ/(3.7d) + 2.51/(Re·√λ)). "
        "To solve it, put λ = 0.03 on the right, calculate λ, and repeat twice with the new value",
        "hf = λ1·(l1/d1)·v1²/(2g) + λ2·(l2/d2)·v2²/(2g). На каждом участке λ = 64/Re при Re < 2300, "
        "иначе 1/√λ = −2·lg(Δ/(3,7d) + 2,51/(Re·√λ)). "
        "Подставьте справа λ = 0,03, найдите λ и дважды повторите расчёт с новым значением",
    ),
    _straight_friction,
)
LOSS = _step("dH", "ΔH = Δh + (v1² − v2²)/(2g)", _loss)
NET_LOSS = _step("dH", "ΔH = Δh + (v1² − v2²)/(2g) − hf", _loss)

FRICTION_FACTOR = _step(
    "lambda", "λ = 2g·Δh·d/(L·v²)", lambda n: 2 * G * n["dh"] * n["d"] / (n["length"] * n["v"] ** 2)
)

STEADY_OUTFLOW = (
    _step("H", "H = h − z", lambda n: n["h"] - n["axis"]),
    _step("mu", "μ = 4Q/(π·d²·√(2g·H))", lambda n: n["Q"] / (_area(n["d"]) * sqrt(2 * G * n["H"]))),
)
JET = (
    _step("phi", "φ = x/(2·√(y·H))", lambda n: n["x"] / (2 * sqrt(n["drop"] * n["H"]))),
    _step("epsilon", "ε = μ/φ", lambda n: n["mu"] / n["phi"]),
    _step("xi", "ξ = 1/φ² − 1", lambda n: 1 / n["phi"] ** 2 - 1),
)
OUTLET_REYNOLDS = _step("Re", "Re = d·√(2g·H)/ν", lambda n: n["d"] * sqrt(2 * G * n["H"]) / n["nu"])
FALLING_OUTFLOW = (
    _step("H1", "H1 = h1 − z", lambda n: n["h_start"] - n["axis"]),
    _step("H2", "H2 = h2 − z", lambda n: n["h_end"] - n["axis"]),
    _step(
        "mu",
        "μ = 8S·(√H1 − √H2)/(π·d²·t·√(2g))",
        lambda n: 2 * n["tank_area"] * (sqrt(n["H1"]) - sqrt(n["H2"])) / (_area(n["d"]) * n["t"] * sqrt(2 * G)),
    ),
)

RESTRICTION = (
    _step(
        "A",
        "A = μ·(π·D²/4)·√(2g/(α·((D/d)⁴ − 1)))",
        lambda n: n["meter_mu"] * _area(n["D"]) * sqrt(2 * G / (n["alpha"] * ((n["D"] / n["d"]) ** 4 - 1))),
    ),
    _step("Q_meter", "Qm = A·√Δh", lambda n: n["A"] * sqrt(n["dh"])),
    _step(
        "Cd",
        "Cd = 4Q/(π·d²·√(2g·Δh/(1 − (d/D)⁴)))",
        lambda n: n["Q"] / (_area(n["d"]) * sqrt(2 * G * n["dh"] / (1 - (n["d"] / n["D"]) ** 4))),
    ),
)
COUNTED_FLOW = _step("Q_meter", "Qm = Wm/t", lambda n: n["W_meter"] / n["t"])
METER_ERROR = _step("error_pct", "δ = 100·(Q − Qm)/Q", lambda n: 100 * (n["Q"] - n["Q_meter"]) / n["Q"])

SOUND = Step(
    "c0",
    Words("c0: look it up for water at T", "c0: по справочнику для воды при T"),
    lambda n: _water(n["T"]).sound_speed().raw / ONE,
)
HAMMER = (
    Step(
        "c",
        Words(
            "c = c0/√(1 + ρ·c0²·d/(E·e)), where ρ is the density of water",
            "c = c0/√(1 + ρ·c0²·d/(E·e)), где ρ — плотность воды",
        ),
        lambda n: n["c0"] / sqrt(1 + _density(n) * n["c0"] ** 2 * n["d"] / (n["wall_modulus"] * n["wall"])),
    ),
    _step("phase", "τ = 2L/c", lambda n: 2 * n["length"] / n["c"]),
    _step("dp_theory", "ΔpJ = ρ·c·v", lambda n: _density(n) * n["c"] * n["v"]),
    _step("error_pct", "δ = 100·(Δp − ΔpJ)/Δp", lambda n: 100 * (n["dp"] - n["dp_theory"]) / n["dp"]),
)
