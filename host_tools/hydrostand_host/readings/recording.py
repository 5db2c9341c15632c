"""A table of one head or pressure against time."""

from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from hydrostand_host.readings.columns import Column, Columns, same_quantity
from hydrostand_host.readings.heading import Heading
from hydrostand_host.readings.hints import NO_HINTS, Hints
from hydrostand_host.readings.numbers import Numbers
from hydrostand_host.readings.pasting import with_table_to_paste
from hydrostand_host.readings.sheet import Limits, Row
from hydrostand_host.readings.table import Table, read_table
from hydrostand_host.readings.units import in_metres
from hydrostand_host.readings.vocabulary import HEAD_WORDS, TIME, Role, Vocabulary, head, words_for
from hydrostand_host.user_text import quote

_LEVEL = head("level")
_LEVEL_WORDS = ("p", "h", *HEAD_WORDS, "height", "depth", "water level", "высота", "глубина", "уровень воды")
_TIME_WORDS = ("elapsed time", "elapsed")
_GAUGES_AGREE_WITHIN = 0.1  # of all that the first one shows


class Recording(NamedTuple):
    times: list[float]  # from the first, never falling
    levels: list[float]
    is_pressure: bool  # pascals, or else metres of head


class _Names(Vocabulary):
    def roles(self, heading: Heading) -> list[Role]:
        # "T (°C)" beside "t (s)" is a note here.
        unit = heading.unit
        if unit and unit.dimension == "temperature":
            return []
        return super().roles(heading)

    def numbered_roles(self, heading: Heading) -> list[Role]:
        # A level is often timed several times, but p1 and p2 are two sensors.
        return [role for role in super().numbered_roles(heading) if role == TIME]


def recording_names(tap: str) -> Vocabulary:
    return _Names({TIME: [*words_for(TIME), *_TIME_WORDS], _LEVEL: [tap, *_LEVEL_WORDS]})


def read_recording(
    path: Path,
    tap: str,
    limits: Limits,
    fewest: int,
    example: str,
    hints: Hints = NO_HINTS,
    warn: Callable[[str], None] = lambda note: None,
) -> Recording:
    names = recording_names(tap)
    table = read_table(path, limits, names.knows, example, hints, [tap])
    columns = Columns(table, names)
    _check_both(table, columns, tap, example)
    numbers = Numbers(table, [column.at for role in columns.measured for column in columns.all_of(role)])
    times, levels = (_read(table, columns, numbers, role, warn) for role in (TIME, _LEVEL))
    time_column, level_column = columns.measured[TIME], columns.measured[_LEVEL]
    points = []
    for row, time, level in zip(table.rows, times, levels, strict=True):
        if level is not None:
            if time is None:
                raise table.sheet.fault(row, time_column.at, "the time is empty. Fill it in, or delete the row.")
            points.append((time, level, row))
    if points and points[0][0] > points[-1][0]:  # newest first
        points.reverse()
    for (earlier, _, _), (later, _, row) in pairwise(points):
        if later < earlier:
            problem = "the time runs backwards here. Sort the rows by time, and keep one recording to a file."
            raise table.sheet.fault(row, time_column.at, problem)
    distinct = len({time for time, _, _ in points})
    if distinct < fewest:
        raise table.heading_fault(None, f"there are readings at {distinct} times. Give at least {fewest}.")
    if distinct * 2 < len(points):
        raise table.heading_fault(time_column.at, "most times are repeated. Save them with more digits.")
    for note in columns.notes("a recording has only a time and one level or pressure"):
        warn(note)
    since = [time - points[0][0] for time, _, _ in points]
    return Recording(since, [level for _, level, _ in points], level_column.unit.dimension == "pressure")


def _check_both(table: Table, columns: Columns, tap: str, example: str) -> None:
    lacks_time, lacks_level = TIME not in columns.measured, _LEVEL not in columns.measured
    if lacks_time or lacks_level:
        both = "the columns of time and of level or pressure are"
        one = f"the column of {'time' if lacks_time else 'level or pressure'} is"
        problem = f"{both if lacks_time and lacks_level else one} missing. Head the two like this: {example}."
        fault = table.heading_fault(None, problem)
        raise with_table_to_paste(fault, table, columns, {"time": "t"} if lacks_time else {}, [[tap] * lacks_level])


def _read(
    table: Table, columns: Columns, numbers: Numbers, role: Role, warn: Callable[[str], None]
) -> list[float | None]:
    """Repeats across a row are averaged, and a second column fills the gaps of the first."""
    first, more = columns.measured[role], columns.repeated.get(role, [])
    name = quote(table.headings[first.at].text)

    def mean(row: Row) -> float | None:
        read = [value for column in (first, *more) if (value := numbers.read(row, *column)) is not None]
        return fmean(read) if read else None

    values = [mean(row) if more else numbers.read(row, *first) for row in table.rows]
    if more:
        warn(table.note(first.at, f"is averaged with {len(more)} more as repeats."))
    for other in columns.others.get(role, ()):
        scale = _per_metre(first) / _per_metre(other)
        spares = [None if (value := numbers.read(row, *other)) is None else value * scale for row in table.rows]
        both = [(one, two) for one, two in zip(values, spares, strict=True) if one is not None and two is not None]
        span = max((abs(one) for one, _ in both), default=0)
        if other.unit == first.unit and any(abs(one - two) > _GAUGES_AGREE_WITHIN * span for one, two in both):
            raise table.heading_fault(other.at, same_quantity(table, first.at, other.at))
        values = [two if one is None else one for one, two in zip(values, spares, strict=True)]
        warn(table.note(other.at, f"is used only where {name} is empty."))
    return values


def _per_metre(column: Column) -> float:
    return 1 / in_metres(1, column.unit.dimension == "pressure")
