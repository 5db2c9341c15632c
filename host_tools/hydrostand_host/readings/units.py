"""The units that a heading may name, in the languages of words.toml."""

import re
from decimal import Decimal
from typing import NamedTuple

from hydrostand_host.user_text import fold


class Unit(NamedTuple):
    dimension: str
    factor: Decimal
    zero: Decimal = Decimal(0)  # the reading at 0 in the unit of the results


class Clock(Unit):
    """Times that are written with colons. Clocks are equal as units, so tell them apart with `is`."""


# A bare C is the Russian second or a degree that lost its sign; the rest of the header decides.
BARE_C = Unit("time or temperature", Decimal(1))
SECOND = Unit("time", Decimal(1))
DAY = Unit("time", Decimal(86_400))
CLOCK, HOURS_AND_MINUTES, MINUTES_AND_SECONDS = (Clock(*SECOND) for _ in range(3))
CELSIUS = Unit("temperature", Decimal(1))
METRE_PER_SECOND = Unit("velocity", Decimal(1))
CUBIC_METRE_PER_SECOND = Unit("flow", Decimal(1))
MERCURY_PA_PER_M = 133_322.387

_WATER_PA_PER_M = 9792  # at 20 °C
_OF_WATER = ("H2O", "wc", "wg", "water", "of water", "вод.ст", "CE", "WS", "ca", "cda")
_OF_MERCURY = ("Hg", "of mercury", "рт.ст")

EXAMPLES = {
    "length": "mm, cm, m",
    "pressure": "Pa, kPa, MPa, bar, kgf/cm2",
    "volume": "L, cm3, m3",
    "time": "s, ms, min, mm:ss, days",
    "flow": "L/s, L/min, m3/h",
    "temperature": "°C",
}

_LENGTHS = {
    "mm мм": "0.001",
    "cm см": "0.01",
    "dm дм": "0.1",
    "m м": "1",
    "in inch inches": "0.0254",
    "ft feet foot": "0.3048",
}
_MASSES = {"g г": "0.001", "kg кг": "1", "lb lbs lbm": "0.45359237"}
_VOLUMES = {
    "ml cm3 cc мл см3 куб.см": "1e-6",
    "l lt lts ltr dm3 litre litres liter liters litro litros л дм3 литр литры": "0.001",
    "m3 м3 куб.м": "1",
    "gal gallon gallons USgal": "0.003785411784",
    "impgal UKgal": "0.00454609",
    "in3": "0.000016387064",
    "ft3 cuft": "0.028316846592",
}
_TIMES = {
    "us µs мкс": "1e-6",
    "ms мс": "0.001",
    "s sec second seconds sek seg с сек": "1",
    "min mn minutes мин": "60",
    "h hr hours ч час": "3600",
}
_PRESSURES = {
    "Pa Па N/m2 Н/м2": "1",
    "hPa гПа mbar мбар": "100",
    "kPa кПа": "1000",
    "MPa МПа": "1e6",
    "bar бар": "1e5",
    "kgf/cm2 kg/cm2 кгс/см2 кг/см2 at ат": "98066.5",
    "atm атм": "101325",
    "psi psig psid": "6894.757293",
    "psf lbf/ft2": "47.88025898",
}
_SHORT_FORMS = {
    "lps": "l/s",
    "lpm": "l/min",
    "lph": "l/h",
    "gpm": "gal/min",
    "gph": "gal/h",
    "cfs": "ft3/s",
    "cfm": "ft3/min",
    "mps": "m/s",
    "fps": "ft/s",
}


def _key(text: str) -> str:
    return re.sub(r"[.^·]", "", fold(re.sub("[º˚⁰]", "°", text))).replace("per", "/")


def _spelt(table: dict[str, str]) -> dict[str, Decimal]:
    return {name: Decimal(factor) for names, factor in table.items() for name in names.split()}


def _all_units() -> dict[str, Unit]:
    units: dict[str, Unit] = {}
    for dimension, table in (("volume", _VOLUMES), ("time", _TIMES), ("pressure", _PRESSURES), ("mass", _MASSES)):
        units |= {name: Unit(dimension, factor) for name, factor in _spelt(table).items()}
    for name, factor in _spelt(_LENGTHS).items():
        units |= {name + column: Unit("length", factor) for column in ("", *_OF_WATER)}
        units |= {name + column: Unit("pressure", factor * Decimal(str(MERCURY_PA_PER_M))) for column in _OF_MERCURY}
    for dimension, table in (("flow", _VOLUMES), ("mass flow", _MASSES), ("velocity", _LENGTHS)):
        for amount, size in _spelt(table).items():
            for time, span in _spelt(_TIMES).items():
                units[f"{amount}/{time}"] = units[f"{amount}{time}-1"] = rate = Unit(dimension, size / span)
                if dimension != "velocity" and span >= 1:  # as in Q_m3s
                    units.setdefault(amount + time, rate)
    units |= {short: units[full] for short, full in _SHORT_FORMS.items()}
    days = ("day", "days", "fraction of a day", "fraction of day", "day fraction", "сут", "сутки", "доля суток")
    units |= dict.fromkeys((*days, "jours", "Tage", "días"), DAY)
    units |= dict.fromkeys(
        ("mm:ss", "m:ss", "m:s", "min:s", "min:sec", "мин:с", "мин:сек", "мм:сс"), MINUTES_AND_SECONDS
    )
    units |= dict.fromkeys(("Hz", "Гц", "1/s", "1/с", "pulses/s", "имп/с"), Unit("frequency", Decimal(1)))
    units |= dict.fromkeys(("°C", "°", "oC", "0C", "degC", "Celsius", "град", "град.С"), CELSIUS)
    units |= dict.fromkeys(("°F", "degF"), Unit("temperature", Decimal(5) / 9, Decimal(32)))
    units |= {"K": Unit("temperature", Decimal(1), Decimal("273.15"))}
    return {_key(name): unit for name, unit in units.items()} | {"c": BARE_C}


_UNITS = _all_units()


def find_unit(text: str) -> Unit | None:
    return _UNITS.get(_key(text))


def clock_named(text: str) -> Clock:
    """For a column of clock times, from what stands in its heading in place of a unit."""
    if find_unit(text) is MINUTES_AND_SECONDS:
        return MINUTES_AND_SECONDS
    return HOURS_AND_MINUTES if _key(text) in map(_key, ("hh:mm", "h:mm", "h:min", "чч:мм", "ч:мин")) else CLOCK


def scaled(unit: Unit, scale: float, offset: float) -> Unit:
    """The unit of a column whose number, times `scale` and plus `offset`, is in `unit`."""
    times, plus = Decimal(repr(scale)), Decimal(repr(offset))
    return Unit(unit.dimension, unit.factor * times, (unit.zero - plus) / times)


def names_mercury(text: str) -> bool:
    return _key(text).endswith(tuple(map(_key, _OF_MERCURY)))


def names_water(text: str) -> bool:
    return _key(text).endswith(tuple(map(_key, _OF_WATER)))


def in_metres(value: float, is_pressure: bool) -> float:
    """Roughly, for where the water's temperature is not known."""
    return value / _WATER_PA_PER_M if is_pressure else value
