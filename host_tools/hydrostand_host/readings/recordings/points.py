"""Reads the points of a recording."""

from itertools import pairwise
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from hydrostand_host.readings.clock import past_midnight, starts_again_at_midnight
from hydrostand_host.readings.heading import Heading
from hydrostand_host.readings.hints import Hints
from hydrostand_host.readings.lab import Warn
from hydrostand_host.readings.naming import note_remarks
from hydrostand_host.readings.naming.advice import with_advice
from hydrostand_host.readings.naming.columns import NamedColumns, same_quantity
from hydrostand_host.readings.naming.matching import match_columns
from hydrostand_host.readings.naming.summaries import keep_readings
from hydrostand_host.readings.numbers import Numbers
from hydrostand_host.readings.pipeline import read_table
from hydrostand_host.readings.reading import Column
from hydrostand_host.readings.rows.limits import note_unused_limits
from hydrostand_host.readings.sheet import Limits, Row
from hydrostand_host.readings.units import MINUTES_AND_SECONDS, in_metres
from hydrostand_host.readings.vocabulary import HEAD_WORDS, TIME, Role, Vocabulary, head, words_for
from hydrostand_host.readings.words import words

_HOUR_S = 3600
_LEVEL = head("level")
_GAUGES_AGREE_WITHIN = 0.1  # of all that the main one shows


class Recording(NamedTuple):
    times: list[float]  # from the first, never falling
    levels: list[float]
    is_pressure: bool  # pascals, or else metres of head


class _Names(Vocabulary):
    takes_clocks = True

    def roles(self, heading: Heading) -> list[Role]:
        # "T (°C)" beside "t (s)" is a note here.
        unit = heading.unit
        if unit and unit.dimension == "temperature":
            return []
        return super().roles(heading)

    def numbered_roles(self, heading: Heading) -> list[Role]:
        # A level is often timed several times, but p1 and p2 are two sensors.
        return [role for role in super().numbered_roles(heading) if role == TIME]

    def counted_roles(self, heading: Heading) -> tuple[str, list[Role]]:
        return "", []


def recording_names(tap: str) -> Vocabulary:
    return _Names({TIME: [*words_for(TIME), *words("clock")], _LEVEL: [tap, *words("level"), *HEAD_WORDS]})


def read_columns(path: Path, tap: str, limits: Limits, example: str, hints: Hints, warn: Warn) -> NamedColumns:
    names = recording_names(tap)
    table = read_table(path, limits, names.knows, example, hints, [tap])
    columns = match_columns(table, names)
    lacks_time, lacks_level = TIME not in columns.measured, _LEVEL not in columns.measured
    if lacks_time or lacks_level:
        both = "the columns of time and of level or pressure are"
        one = f"the column of {'time' if lacks_time else 'level or pressure'} is"
        problem = f"{both if lacks_time and lacks_level else one} missing. Head the two like this: {example}."
        missing = {"time": ["t"] * lacks_time} | dict.fromkeys(("length", "pressure"), [tap] * lacks_level)
        raise with_advice(table.heading_fault(None, problem), columns, missing, set(missing))
    for note in table.notes:
        warn(note)
    note_remarks(columns, names, warn)
    note_unused_limits(table, hints, set(), warn)
    return keep_readings(columns, warn)


def read_points(columns: NamedColumns, fewest: int, warn: Warn) -> Recording:
    table, time_column = columns.table, columns.measured[TIME]
    numbers = Numbers(table, [column.at for column in columns.readings()])
    every_time, every_level = (_read(columns, numbers, role, warn) for role in (TIME, _LEVEL))
    times, levels, rows, empty = [], [], [], []
    for row, time, level in zip(table.rows, every_time, every_level, strict=True):
        if level is None:
            empty.append(row)
        elif time is None:
            raise table.sheet.fault(row, time_column.at, "the time is empty. Fill it in, or delete the row.")
        else:
            times.append(time)
            levels.append(level)
            rows.append(row)
    if starts_again_at_midnight(time_column.unit, times):
        times = past_midnight(times)
    elif time_column.unit is MINUTES_AND_SECONDS and max(times, default=0) < _HOUR_S:
        times = past_midnight(times, _HOUR_S)
    if sum((later < earlier) - (later > earlier) for earlier, later in pairwise(times)) > 0:  # The newest is first.
        times, levels, rows = times[::-1], levels[::-1], rows[::-1]
    for (earlier, later), row in zip(pairwise(times), rows[1:], strict=True):
        if later < earlier:
            problem = "the time runs backwards here. Sort the rows by time, and keep one recording to a file."
            raise table.sheet.fault(row, time_column.at, problem)
    distinct = len(set(times))
    if distinct < fewest:
        raise table.heading_fault(None, f"there are readings at {distinct} times. Give at least {fewest}.")
    if distinct * 2 < len(times):
        raise table.heading_fault(time_column.at, "most times are repeated. Save them with more digits.")
    notes = [table.sheet.note(empty, "no level or pressure stands here, so it was left out.")] if empty else []
    for note in notes + columns.notes("a recording has only a time and one level or pressure"):
        warn(note)
    is_pressure = columns.measured[_LEVEL].unit.dimension == "pressure"
    return Recording([time - times[0] for time in times], levels, is_pressure)


def _read(columns: NamedColumns, numbers: Numbers, role: Role, warn: Warn) -> list[float | None]:
    """Repeats across a row are averaged, and a second column fills the gaps of the main one."""
    table, main, more = columns.table, columns.measured[role], columns.repeated.get(role, [])

    def mean(row: Row) -> float | None:
        read = [value for column in (main, *more) if (value := numbers.read(row, *column)) is not None]
        return fmean(read) if read else None

    values = [mean(row) if more else numbers.read(row, *main) for row in table.rows]
    if more:
        warn(table.note(main.at, f"is averaged with {len(more)} more as repeats."))
    for other in columns.others.get(role, ()):
        scale = _per_metre(main) / _per_metre(other)
        spares = [None if (value := numbers.read(row, *other)) is None else value * scale for row in table.rows]
        both = [(one, two) for one, two in zip(values, spares, strict=True) if one is not None and two is not None]
        # Two clocks need not have been started together.
        offset, origin = (both[0][0] - both[0][1], both[0][0]) if both and role == TIME else (0, 0)
        span = max((abs(one - origin) for one, _ in both), default=0)
        if any(abs(one - two - offset) > _GAUGES_AGREE_WITHIN * span for one, two in both):
            raise table.heading_fault(other.at, same_quantity(table, main.at, other.at))
        values = [
            two + offset if one is None and two is not None else one for one, two in zip(values, spares, strict=True)
        ]
        warn(table.note(other.at, f"is used only where {table.called(main.at)} is empty."))
    return values


def _per_metre(column: Column) -> float:
    return 1 / in_metres(1, column.unit.dimension == "pressure")
