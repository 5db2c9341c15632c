"""Takes a file through the stages."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path

from hydrostand_host.readings.cells import read_cells
from hydrostand_host.readings.given import given_table, read_given
from hydrostand_host.readings.header import Knows
from hydrostand_host.readings.heading import Heading
from hydrostand_host.readings.hints import NO_HINTS, Hints
from hydrostand_host.readings.lab import Lab, Warn
from hydrostand_host.readings.naming import name_columns
from hydrostand_host.readings.naming.columns import NamedColumns
from hydrostand_host.readings.naming.coverage import missing_columns
from hydrostand_host.readings.rows import read_runs
from hydrostand_host.readings.rows.grouping import Repeats
from hydrostand_host.readings.sheet import Limits, Sheet
from hydrostand_host.readings.tables import find_table
from hydrostand_host.readings.tables.table import Table
from hydrostand_host.readings.vocabulary import TEMPERATURE, vocabulary_of

LIMITS = Limits(size=1_000_000, rows=10_000)
LOGGER_LIMITS = Limits(size=5_000_000, rows=100_000)


def read_table(
    path: Path, limits: Limits, knows: Knows, example: str, hints: Hints = NO_HINTS, names: Iterable[str] = ()
) -> Table:
    """`knows` accepts the headings that are looked for, and `names` may tell the code page."""

    @cache
    def is_known(heading: Heading) -> bool:
        return hints.entry_for(heading) is not None or knows(heading)

    sheets = read_cells(path, limits, is_known, [*names, *hints.columns, *hints.names_ru.values()])
    return find_table(sheets or [Sheet(path, [])], is_known, example, hints)


def read_readings(path: Path | None, lab: Lab, warn: Warn) -> tuple[NamedColumns | None, list[Repeats]]:
    """The file's columns and its runs. With no path, the stand's [given] is the one row."""
    vocabulary = vocabulary_of(lab.elements, lab.hints.names_ru)
    given = read_given(lab.hints, vocabulary)
    if lab.beside == "series":  # A steady run's flow and reach say nothing about a falling level.
        given = {role: reading for role, reading in given.items() if role == TEMPERATURE}
    if path is None and lab.beside == "series":
        return None, [Repeats(1, lab.wanted, values={role: [reading.value] for role, reading in given.items()})]
    if path is None:
        return None, read_runs(name_columns(given_table(lab.hints), vocabulary, lab, warn), lab, warn)

    lab = replace(lab, given=given)
    example = ", ".join(["run", "Q (L/s)", "T (°C)", *missing_columns(lab.chosen[0], set())])
    names = [name for element in lab.elements for name in (element["name"], *element.get("taps", ()))]
    table = read_table(path, LOGGER_LIMITS if lab.is_logged else LIMITS, vocabulary.knows, example, lab.hints, names)
    for note in table.notes:
        warn(note)
    columns = name_columns(table, vocabulary, lab, warn)
    return columns, read_runs(columns, lab, warn)
