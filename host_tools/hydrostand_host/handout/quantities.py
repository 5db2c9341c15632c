"""The columns that a hand-out can have: their symbols, units and meanings."""

from dataclasses import dataclass

from hydrostand_host.report.quantities import (
    CELSIUS,
    CM2,
    GPA,
    KPA,
    L_MIN,
    LITRE,
    M_S,
    METER_CONSTANT,
    MM,
    MS,
    PA,
    PERCENT,
    PLAIN,
    SECOND,
    Unit,
)
from hydrostand_host.report.words import Words, printable

M = Unit(Words("m", "м"), 1, "m")
L_S = Unit(Words("L/s", "л/с"), 1e3, "m3/s")
MM2_S = Unit(Words("mm²/s", "мм²/с"), 1e6, "m2/s")
# A student may change a column's unit for any of these that has the same SI unit.
UNITS = (
    *(MM, M, CM2, LITRE, L_S, L_MIN, SECOND, MS, M_S, PA, KPA, GPA, MM2_S),
    Unit(Words("cm", "см"), 1e2, "m"),
    Unit(Words("m³", "м³"), 1, "m3"),
    Unit(Words("m³/s", "м³/с"), 1, "m3/s"),
    Unit(Words("cm³/s", "см³/с"), 1e6, "m3/s"),
    Unit(Words("cm/s", "см/с"), 1e2, "m/s"),
    Unit(Words("MPa", "МПа"), 1e-6, "Pa"),
    Unit(Words("m²/s", "м²/с"), 1, "m2/s"),
    Unit(Words("cm²/s", "см²/с"), 1e4, "m2/s"),
)


@dataclass(frozen=True)
class Quantity:
    symbol: str
    unit: Unit
    meaning: Words
    decimals: int | None = None  # of a printed reading; None gives it four significant digits
    is_size: bool = False

    def printed(self, si: float) -> float:
        """In the column's unit, and rounded as the hand-out shows it."""
        value = si * self.unit.per_si
        digits = 6 if self.is_size else 4
        return (float(f"{value:.{digits}g}") if self.decimals is None else round(value, self.decimals)) + 0.0

    def heading(self, language: str, course: dict[str, str]) -> str:
        return ", ".join(filter(None, (in_course(self.symbol, course), self.unit.words(language))))


def in_course(text: str, course: dict[str, str]) -> str:
    """With the course's own letters for ξ and λ."""
    for usual, key in (("ξ", "xi_symbol"), ("λ", "lambda_symbol")):
        text = text.replace(usual, printable(course.get(key, usual)))
    return text


def _size(sign: str, unit: Unit, en: str, ru: str) -> Quantity:
    return Quantity(sign, unit, Words(en, ru), is_size=True)


def _of(sign: str, unit: Unit, en: str, ru: str, decimals: int | None = None) -> Quantity:
    return Quantity(sign, unit, Words(en, ru), decimals)


# The given columns of a table come in this order.
QUANTITIES = {
    "D": _size("D", MM, "bore of the pipe", "диаметр трубы"),
    "d": _size("d", MM, "bore", "диаметр"),
    "d1": _size("d1", MM, "bore before the fitting", "диаметр до сопротивления"),
    "d2": _size("d2", MM, "bore after it", "диаметр после него"),
    "length": _size("L", M, "length of the pipe", "длина трубы"),
    "straight_before": _size("l1", MM, "straight pipe before the fitting", "прямой участок до сопротивления"),
    "straight_after": _size("l2", MM, "straight pipe after it", "прямой участок после него"),
    "roughness": _size("Δ", MM, "roughness of the wall", "шероховатость стенки"),
    "axis": _size("z", MM, "level of the outlet's axis", "отметка оси отверстия"),
    "drop": _size("y", MM, "fall of the jet", "высота падения струи"),
    "tank_area": _size("S", CM2, "section of the tank", "площадь сечения бака"),
    "wall": _size("e", MM, "thickness of the wall", "толщина стенки"),
    "wall_modulus": _size("E", GPA, "elastic modulus of the wall", "модуль упругости стенки"),
    "meter_mu": _size("μ", PLAIN, "the meter's stated coefficient", "заданный коэффициент расходомера"),
    "alpha": _size("α", PLAIN, "kinetic energy coefficient", "коэффициент Кориолиса"),
    "c0": _size("c0", M_S, "speed of sound in water", "скорость звука в воде"),
    "W": _of("W", LITRE, "volume of water", "объём воды"),
    "t": _of("t", SECOND, "time", "время", 2),
    "Q": _of("Q", L_S, "flow", "расход"),
    "T": _of("T", CELSIUS, "temperature of the water", "температура воды", 1),
    "h": _of("h", MM, "level in the tank", "уровень в баке", 1),
    "h_start": _of("h1", MM, "level at the start", "начальный уровень", 1),
    "h_end": _of("h2", MM, "level at the end", "конечный уровень", 1),
    "h1": _of("h1", MM, "head at the first tap", "напор в первом сечении", 1),
    "h2": _of("h2", MM, "head at the second tap", "напор во втором сечении", 1),
    "dh": _of("Δh", MM, "drop of head between the taps", "перепад напора между сечениями", 1),
    "h3": _of("h3", MM, "head at the start of the control length", "напор в начале контрольного участка", 1),
    "h4": _of("h4", MM, "head at its end", "напор в его конце", 1),
    "dh_friction": _of("hf", MM, "head lost to pipe friction", "потеря напора на трение по длине", 1),
    "x": _of("x", MM, "reach of the jet", "дальность струи", 1),
    "W_meter": _of("Wm", LITRE, "volume by the meter", "объём по счётчику"),
    "Q_meter": _of("Qm", L_S, "flow by the meter", "расход по прибору"),
    "dp": _of("Δp", KPA, "measured rise of pressure", "измеренное повышение давления", 1),
    "nu": _of("ν", MM2_S, "kinematic viscosity", "кинематическая вязкость"),
    "v": _of("v", M_S, "mean velocity", "средняя скорость"),
    "v1": _of("v1", M_S, "mean velocity before the fitting", "средняя скорость до сопротивления"),
    "v2": _of("v2", M_S, "mean velocity after it", "средняя скорость после него"),
    "dH": _of("ΔH", MM, "head lost in the fitting", "местная потеря напора"),
    "xi": _of("ξ", PLAIN, "loss coefficient", "коэффициент сопротивления"),
    "lambda": _of("λ", PLAIN, "Darcy's friction factor", "коэффициент гидравлического трения"),
    "Re": _of("Re", PLAIN, "Reynolds number", "число Рейнольдса"),
    "H": _of("H", MM, "head above the axis", "напор над осью"),
    "H1": _of("H1", MM, "head at the start", "начальный напор"),
    "H2": _of("H2", MM, "head at the end", "конечный напор"),
    "mu": _of("μ", PLAIN, "discharge coefficient", "коэффициент расхода"),
    "phi": _of("φ", PLAIN, "velocity coefficient", "коэффициент скорости"),
    "epsilon": _of("ε", PLAIN, "contraction coefficient", "коэффициент сжатия"),
    "A": _of("A", METER_CONSTANT, "the meter's constant", "постоянная прибора"),
    "Cd": _of("Cd", PLAIN, "measured discharge coefficient", "опытный коэффициент расхода"),
    "c": _of("c", M_S, "speed of the wave", "скорость ударной волны"),
    "phase": _of("τ", MS, "phase of the hammer", "фаза удара"),
    "dp_theory": _of("ΔpJ", KPA, "Joukowsky's rise of pressure", "повышение давления по Жуковскому"),
    "error_pct": _of("δ", PERCENT, "relative difference", "относительное расхождение"),
}
