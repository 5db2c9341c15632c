"""A table of one head or pressure against time."""

from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from hydrostand_host.readings.columns import Columns
from hydrostand_host.readings.heading import Heading
from hydrostand_host.readings.numbers import Numbers
from hydrostand_host.readings.sheet import Limits
from hydrostand_host.readings.table import read_table
from hydrostand_host.readings.vocabulary import HEAD_WORDS, TIME, Role, Vocabulary, head, words_for

_LEVEL = head("level")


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


def read_recording(path: Path, tap: str, limits: Limits, fewest: int, example: str) -> Recording:
    names = _Names({TIME: words_for(TIME), _LEVEL: [tap, "p", "h", *HEAD_WORDS]})
    table = read_table(path, limits, names.knows, example)
    columns = Columns(table, names).measured
    if len(columns) < 2:
        raise table.heading_fault(None, f"a column is missing. Head the two like this: {example}.")
    time_column, level_column = columns[TIME], columns[_LEVEL]
    numbers = Numbers(table, (time_column.at, level_column.at))
    points = []
    for row in table.rows:
        time, level = numbers.read(row, *time_column), numbers.read(row, *level_column)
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
    times = [time - points[0][0] for time, _, _ in points]
    return Recording(times, [level for _, level, _ in points], level_column.unit.dimension == "pressure")
