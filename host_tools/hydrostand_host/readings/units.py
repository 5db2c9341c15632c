"""The units that a heading may name, in English and Russian."""

import re
from decimal import Decimal
from typing import NamedTuple

from hydrostand_host.user_text import fold


class Unit(NamedTuple):
    dimension: str
    factor: Decimal
    zero: Decimal = Decimal(0)  # the reading at 0 in the unit of the results


# A bare C is the Russian second or a degree that lost its sign; the rest of the header decides.
BARE_C = Unit("time or temperature", Decimal(1))
SECOND = Unit("time", Decimal(1))
CELSIUS = Unit("temperature", Decimal(1))

EXAMPLES = {
    "length": "mm, cm, m",
    "pressure": "Pa, kPa, MPa, bar, kgf/cm2",
    "volume": "L, cm3, m3",
    "time": "s, ms, min",
    "flow": "L/s, L/min, m3/h",
    "temperature": "°C",
}

_LENGTHS = {"mm мм": "0.001", "cm см": "0.01", "dm дм": "0.1", "m м": "1"}
_VOLUMES = {
    "ml cm3 cc мл см3 куб.см": "1e-6",
    "l dm3 litre litres liter liters л дм3 литр литры": "0.001",
    "m3 м3 куб.м": "1",
}
_TIMES = {
    "us µs мкс": "1e-6",
    "ms мс": "0.001",
    "s sec second seconds с сек": "1",
    "min мин": "60",
    "h hr ч час": "3600",
}
_PRESSURES = {
    "Pa Па N/m2 Н/м2": "1",
    "hPa гПа mbar мбар": "100",
    "kPa кПа": "1000",
    "MPa МПа": "1e6",
    "bar бар": "1e5",
    "kgf/cm2 kg/cm2 кгс/см2 кг/см2 at ат": "98066.5",
    "atm атм": "101325",
    "psi": "6894.757293",
    "mmHg мм.рт.ст": "133.322387",
}


def _key(text: str) -> str:
    return re.sub(r"[.^]", "", fold(re.sub("[º˚⁰]", "°", text)))


def _spelt(table: dict[str, str]) -> dict[str, Decimal]:
    return {name: Decimal(factor) for names, factor in table.items() for name in names.split()}


def _all_units() -> dict[str, Unit]:
    units: dict[str, Unit] = {}
    for dimension, table in (("volume", _VOLUMES), ("time", _TIMES), ("pressure", _PRESSURES)):
        units |= {name: Unit(dimension, factor) for name, factor in _spelt(table).items()}
    for name, factor in _spelt(_LENGTHS).items():
        units |= {name + column: Unit("length", factor) for column in ("", "H2O", "wc", "вод.ст")}
    for volume, size in _spelt(_VOLUMES).items():
        units |= {f"{volume}/{time}": Unit("flow", size / span) for time, span in _spelt(_TIMES).items()}
    units |= dict.fromkeys(("°C", "°", "oC", "0C", "degC", "Celsius", "град", "град.С"), CELSIUS)
    units |= dict.fromkeys(("°F", "degF"), Unit("temperature", Decimal(5) / 9, Decimal(32)))
    units |= {"K": Unit("temperature", Decimal(1), Decimal("273.15")), "lpm": units["l/min"]}
    return {_key(name): unit for name, unit in units.items()} | {"c": BARE_C}


_UNITS = _all_units()


def find_unit(text: str) -> Unit | None:
    return _UNITS.get(_key(text))
