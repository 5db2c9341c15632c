"""A row with no flow is the gauges' zero."""

import math
from collections.abc import Iterator
from itertools import groupby
from statistics import fmean

from hydrostand_host.readings.lab import Warn
from hydrostand_host.readings.reading import GIVEN, Column
from hydrostand_host.readings.rows.entry import Entry
from hydrostand_host.readings.rows.water import Waters
from hydrostand_host.readings.tables.table import Table
from hydrostand_host.readings.vocabulary import FLOW, Role, head, tap_groups
from hydrostand_host.results import Json

_NOTHING = 1e-12

_Gauge = tuple[tuple[str, ...] | None, Role, Column]  # for some elements, or None for any


def subtract_zeros(table: Table, entries: list[Entry], elements: list[Json], waters: Waters, warn: Warn) -> list[Entry]:
    """A zero holds until the next one. Rows above the first take the first."""
    still = {entry.run for entry in entries if entry.is_still} - {entry.run for entry in entries if entry.value(FLOW)}
    if not still:
        return entries
    pairs = [taps for element in elements for taps in tap_groups(element) if len(taps) == 2]
    blocks = [(is_still, list(rows)) for is_still, rows in groupby(entries, lambda entry: entry.run in still)]
    zeros = {place: _zeros(rows, pairs, waters) for place, (is_still, rows) in enumerate(blocks) if is_still}
    current = {gauge: (zeros[place][gauge], place) for place in reversed(zeros) for gauge in zeros[place]}
    said: dict[int, dict[Column, float]] = {place: {} for place in zeros}
    corrected = []
    for place, (is_still, rows) in enumerate(blocks):
        current |= {gauge: (zero, place) for gauge, zero in zeros.get(place, {}).items()}
        for entry in rows:
            less_zero = {}
            for role, reading in () if is_still else entry.readings.items():
                gauge = (role, reading.column)
                zero, origin = current.get((entry.elements, *gauge)) or current.get((None, *gauge), (0, 0))
                if abs(zero) > _NOTHING:
                    # The zero was read no better than the reading.
                    widening = reading.widening * math.sqrt(2)
                    less_zero[role] = reading._replace(value=reading.value - zero, widening=widening)
                    said[origin][reading.column] = zero
            corrected.append(entry.changed(less_zero))
    for place, subtracted in said.items():
        amounts = ", ".join(
            f"{zero / float(unit.factor):.4g} from {table.called(at)}"
            for (at, unit), zero in sorted(subtracted.items())
        )
        done = f"Subtracted: {amounts}." if amounts else "There was nothing to subtract."
        warn(table.sheet.note([blocks[place][1][0].row], f"with no flow, it is the gauges' zero. {done}"))
    return corrected


def _zeros(entries: list[Entry], pairs: list[list[str]], waters: Waters) -> dict[_Gauge, float]:
    readings: dict[_Gauge, list[float]] = {}
    for entry in entries:
        for role, column, zero in _offsets(entry, pairs, waters):
            for elements in (entry.elements, None) if column.at != GIVEN else ():
                readings.setdefault((elements, role, column), []).append(zero)
    return {gauge: fmean(zeros) for gauge, zeros in readings.items()}


def _offsets(entry: Entry, pairs: list[list[str]], waters: Waters) -> Iterator[tuple[Role, Column, float]]:
    read = {(role, reading.column): reading.value for role, reading in entry.readings.items()}
    for (role, column), value in (read | entry.spares).items():
        if role.kind in ("drop", "indicator") or (role.kind == "head" and role.of[1:]):
            yield role, column, value
    # Still water stands level in piezometers that are joined. That level is real; only their differences are not.
    circuits: list[set[Role]] = []
    for pair in pairs:
        if (joined := {head(tap) for tap in pair}) <= entry.readings.keys():
            apart = [circuit for circuit in circuits if not circuit & joined]
            circuits = [*apart, joined.union(*(circuit for circuit in circuits if circuit & joined))]
    for circuit in circuits:
        levels = {role: waters.metres(entry.run, entry.readings[role]) for role in circuit}
        mean = fmean(levels.values())
        for role, level in levels.items():
            reading = entry.readings[role]
            yield role, reading.column, (level - mean) * (waters.weight(entry.run) if reading.is_pressure else 1)
