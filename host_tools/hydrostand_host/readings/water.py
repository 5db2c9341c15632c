"""The water of each run, for readings that must be converted before they are averaged."""

from collections.abc import Callable
from functools import lru_cache

from hydrostand.core.fixed import ONE
from hydrostand.core.water import WARMEST_C, G, Water
from hydrostand_host.readings.entries import Entry, RunName
from hydrostand_host.readings.table import Table
from hydrostand_host.readings.units import CELSIUS
from hydrostand_host.readings.vocabulary import TEMPERATURE
from hydrostand_host.results import exact

_ZERO_C_IN_KELVIN = 273.15


class Waters:
    def __init__(self, entries: list[Entry]) -> None:
        self._celsius = {entry.run: entry.values[TEMPERATURE] for entry in entries[::-1] if TEMPERATURE in entry.values}

    def density(self, run: RunName | None) -> float:
        return _density(self._celsius.get(run))

    def weight(self, run: RunName | None) -> float:
        """Pascals per metre of head."""
        return self.density(run) * G.raw / ONE

    def head(self, entry: Entry, value: float, is_pressure: bool) -> float:
        return value / self.weight(entry.run) if is_pressure else value


@lru_cache(maxsize=1000)
def _density(celsius: float | None) -> float:
    return Water(exact(celsius) if celsius is not None and 0 <= celsius <= WARMEST_C else None).density.raw / ONE


def warn_of_temperature(table: Table, entries: list[Entry], warn: Callable[[str], None]) -> None:
    for entry in entries:
        celsius = entry.values.get(TEMPERATURE)
        if celsius is None or 0 <= celsius <= WARMEST_C:
            continue
        at, unit = entry.sources[TEMPERATURE]
        written = celsius / float(unit.factor) + float(unit.zero)
        if unit == CELSIUS and 0 <= written - _ZERO_C_IN_KELVIN <= 100:
            cause = f"{written:g} under °C is likely kelvin, or {written - _ZERO_C_IN_KELVIN:.1f} °C. Head it T (K)"
        elif unit.factor == 1 and 0 <= written <= WARMEST_C:
            cause = f"{written:g} under K is likely °C. Head it T (°C)"
        else:
            cause = f"{celsius:g} °C is outside 0 to {WARMEST_C} °C. Check it and its unit"
        warn(str(table.sheet.fault(entry.row, at if at >= 0 else None, f"{cause}; till then there is no Re.")))
        return
