"""Measured numbers: taken from results, put in a unit, and written to the digits that U supports."""

from dataclasses import dataclass
from typing import NamedTuple

from hydrostand.core import digits
from hydrostand.core.fixed import ONE
from hydrostand_host.report.words import Words, symbol
from hydrostand_host.results import Json

ABSENT = "—"


@dataclass(frozen=True)
class Unit:
    words: Words
    per_si: float
    si: str


PLAIN = Unit(symbol(""), 1, "")
PERCENT = Unit(symbol("%"), 1, "%")
CELSIUS = Unit(symbol("°C"), 1, "degC")
MM = Unit(Words("mm", "мм"), 1e3, "m")
SECOND = Unit(Words("s", "с"), 1, "s")
MS = Unit(Words("ms", "мс"), 1e3, "s")
M_S = Unit(Words("m/s", "м/с"), 1, "m/s")
LITRE = Unit(Words("L", "л"), 1e3, "m3")
L_MIN = Unit(Words("L/min", "л/мин"), 6e4, "m3/s")
PA = Unit(Words("Pa", "Па"), 1, "Pa")
KPA = Unit(Words("kPa", "кПа"), 1e-3, "Pa")
GPA = Unit(Words("GPa", "ГПа"), 1e-9, "Pa")
CM2 = Unit(Words("cm²", "см²"), 1e4, "m2")
METER_CONSTANT = Unit(Words("L/(s·√m)", "л/(с·√м)"), 1e3, "m2.5/s")


class Quantity(NamedTuple):
    value: float
    U: float = 0

    def to(self, unit: Unit) -> "Quantity":
        return self if unit.per_si == 1 else Quantity(self.value * unit.per_si, self.U * unit.per_si)

    def places(self) -> int:
        return digits.places_for(round(self.value * ONE), round(self.U * ONE))

    def text(self, language: str, with_u: bool = False, places: int | None = None) -> str:
        places = self.places() if places is None else places
        value, expanded = digits.with_uncertainty(round(self.value * ONE), round(self.U * ONE) * with_u, places)
        return with_decimal_mark(f"{value} ± {expanded}" if expanded else value, language)


def quantity_of(found: Json | None) -> Quantity | None:
    if not found or found.get("value") is None:
        return None
    return Quantity(found["value"], found.get("U") or 0)


def with_decimal_mark(number: str, language: str) -> str:
    return number.replace(".", ",") if language == "ru" else number


def titled(name: Words, unit: Unit, language: str) -> str:
    """A heading or an axis title, such as "Q, L/min"."""
    return ", ".join(filter(None, (name(language), unit.words(language))))
