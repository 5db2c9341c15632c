"""A row with no flow is the gauges' zero."""

import math
from collections.abc import Callable, Iterator
from itertools import groupby
from statistics import fmean

from hydrostand_host.readings.columns import Column
from hydrostand_host.readings.entries import Entry
from hydrostand_host.readings.table import Table
from hydrostand_host.readings.vocabulary import DROP, FLOW, Role, head, tap_groups
from hydrostand_host.readings.water import Waters
from hydrostand_host.results import Json
from hydrostand_host.user_text import quote

_NOTHING = 1e-12

_Gauge = tuple[str | None, Role, Column]  # for one element, or None for any


def subtract_zeros(
    table: Table, entries: list[Entry], elements: list[Json], waters: Waters, warn: Callable[[str], None]
) -> None:
    """A zero holds until the next one. Rows above the first take the first."""
    moving = {entry.run for entry in entries if entry.values.get(FLOW)}
    still = {entry.run for entry in entries if entry.values.get(FLOW) == 0} - moving
    if not still:
        return
    pairs = [taps for element in elements for taps in tap_groups(element) if len(taps) == 2]
    blocks = [(is_still, list(rows)) for is_still, rows in groupby(entries, lambda entry: entry.run in still)]
    zeros = {place: _zeros(rows, pairs, waters) for place, (is_still, rows) in enumerate(blocks) if is_still}
    current = {gauge: (zeros[place][gauge], place) for place in reversed(zeros) for gauge in zeros[place]}
    said: dict[int, dict[Column, float]] = {place: {} for place in zeros}
    for place, (is_still, rows) in enumerate(blocks):
        current |= {gauge: (zero, place) for gauge, zero in zeros.get(place, {}).items()}
        for entry in [] if is_still else rows:
            for role in entry.values.keys() & entry.sources.keys():
                source = entry.sources[role]
                zero, origin = current.get((entry.element, role, source)) or current.get((None, role, source), (0, 0))
                if abs(zero) > _NOTHING:
                    entry.values[role] -= zero
                    entry.widenings[role] = math.sqrt(2)  # the zero was read no better
                    said[origin][source] = zero
    for place, subtracted in said.items():
        amounts = ", ".join(
            f"{zero / float(unit.factor):.4g} from {quote(table.headings[at].text)}"
            for (at, unit), zero in sorted(subtracted.items())
        )
        done = f"Subtracted: {amounts}." if amounts else "There was nothing to subtract."
        warn(str(table.sheet.fault(blocks[place][1][0].row, None, f"with no flow, it is the gauges' zero. {done}")))


def _zeros(entries: list[Entry], pairs: list[list[str]], waters: Waters) -> dict[_Gauge, float]:
    readings: dict[_Gauge, list[float]] = {}
    for entry in entries:
        for role, source, zero in _offsets(entry, pairs, waters):
            for element in (entry.element, None):
                readings.setdefault((element, role, source), []).append(zero)
    return {gauge: fmean(zeros) for gauge, zeros in readings.items()}


def _offsets(entry: Entry, pairs: list[list[str]], waters: Waters) -> Iterator[tuple[Role, Column, float]]:
    read = {(role, entry.sources[role]): value for role, value in entry.values.items() if role in entry.sources}
    for (role, source), value in (read | entry.spares).items():
        if source.at >= 0 and (role == DROP or role.kind == "indicator" or (role.kind == "head" and role.of[1:])):
            yield role, source, value
    # Still water stands level in piezometers that are joined. That level is real; only their differences are not.
    circuits: list[set[Role]] = []
    for pair in pairs:
        if (joined := {head(tap) for tap in pair}) <= entry.values.keys():
            apart = [circuit for circuit in circuits if not circuit & joined]
            circuits = [*apart, joined.union(*(circuit for circuit in circuits if circuit & joined))]
    for circuit in circuits:
        levels = {role: waters.head(entry, entry.values[role], role in entry.pressures) for role in circuit}
        mean = fmean(levels.values())
        for role, level in levels.items():
            offset = level - mean
            if entry.sources[role].at >= 0:
                yield role, entry.sources[role], offset * (waters.weight(entry.run) if role in entry.pressures else 1)
