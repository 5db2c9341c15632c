"""Gives every row what was written once for many: above it, in [given], or to the left of its repeats."""

from collections.abc import Callable
from dataclasses import dataclass

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.columns import Columns
from hydrostand_host.readings.entries import Entry, is_volume, read_entries
from hydrostand_host.readings.heading import parse_heading
from hydrostand_host.readings.hints import Hints
from hydrostand_host.readings.sheet import Row, Sheet
from hydrostand_host.readings.table import Table
from hydrostand_host.readings.vocabulary import FLOW, MASS, TEMPERATURE, TIME, VOLUME, Role, Vocabulary
from hydrostand_host.user_text import quote

_COLLECTED = {VOLUME, MASS}
_REPEATS_AGREE_WITHIN = 0.3


@dataclass(frozen=True)
class _GivenSheet(Sheet):
    def fault(self, row: Row, column: int | None, problem: str) -> BadInput:
        key = "" if column is None else f", key {quote(self.rows[0].cells[column])}"
        return BadInput(f"{self.path}: [given]{key}: {problem}")


def given_table(hints: Hints) -> Table:
    header, row = Row(1, list(hints.given)), Row(2, [float(value) for value in hints.given.values()])
    return Table(_GivenSheet(hints.stand_path, [header, row]), header, list(map(parse_heading, header.cells)), [row])


def read_given(hints: Hints, vocabulary: Vocabulary) -> Entry:
    table = given_table(hints)
    if not hints.given:
        return Entry(table.rows[0], None, "", {}, frozenset())
    columns = Columns(table, vocabulary)
    read = {column.at for column in columns.measured.values()}
    for index in range(len(table.headings)):
        if index not in read:
            raise table.heading_fault(index, 'it is no reading of this stand, or a second one. Write it like "T (°C)".')
    return read_entries(table, columns)[0]


def spread_repeats(table: Table, columns: Columns, entries: list[Entry]) -> list[Entry]:
    """A row with repeats across its columns becomes a row for each."""
    spread = []
    for entry in entries:
        spread.append(entry)
        for repeat in entry.repeats:
            _check_alike(table, columns, entry, repeat)
            volumes = {role: value for role, value in entry.values.items() if is_volume(entry, role) and TIME in repeat}
            time = {TIME: entry.values[TIME]} if TIME in entry.values and _COLLECTED & repeat.keys() else {}
            sources = {role: columns.measured[role] for role in repeat if role in columns.measured} | entry.sources
            pressures = frozenset(role for role, column in sources.items() if column.unit.dimension == "pressure")
            spread.append(Entry(entry.row, entry.run, entry.element, volumes | time | repeat, pressures, sources))
    return spread


def _check_alike(table: Table, columns: Columns, entry: Entry, repeat: dict[Role, float]) -> None:
    """W1 and W2 may as well be a counter before and after, and t1 and t2 a clock."""
    changed = [role for role in (TIME, VOLUME, MASS) if role in repeat and role in entry.values]
    if len(changed) == 1:
        (role,) = changed
        first, at = entry.values[role], columns.repeated[role][0].at
        is_counter = role != TIME and len(columns.repeated[role]) == 1 and TIME not in columns.repeated
        if is_counter or abs(repeat[role] - first) > _REPEATS_AGREE_WITHIN * max(abs(first), abs(repeat[role])):
            problem = "these may be a start and an end, rather than repeats."
            raise table.sheet.fault(entry.row, at, f"{problem} Give their difference, or a row to each repeat.")


def fill_in(table: Table, columns: Columns, entries: list[Entry], given: Entry, warn: Callable[[str], None]) -> None:
    for role, value in given.values.items():
        having = {entry.run for entry in entries if role in entry.values}
        for entry in entries:
            if _lacks(entry, role) and entry.run not in having:
                entry.put(role, value, given.sources[role]._replace(at=-1), is_pressure=role in given.pressures)
    for role in (TEMPERATURE, VOLUME, MASS, TIME):
        having = {entry.run for entry in entries if role in entry.values}
        lacking = {entry.run for entry in entries if _lacks(entry, role)} - having
        # A gap in a column that is mostly filled is a missed reading.
        if lacking and role in columns.measured and (len(having) == 1 or (len(having) < len(lacking) and role != TIME)):
            above, is_carried = None, False
            for entry in entries:
                if role in entry.values:
                    above = entry if entry.run in having else above
                elif above and entry.run in lacking and _lacks(entry, role):
                    entry.put(role, above.values[role], above.sources[role], is_pressure=False)
                    is_carried = True
            if is_carried:
                warn(table.note(columns.measured[role].at, "is taken from the row above where it is empty."))


def _lacks(entry: Entry, role: Role) -> bool:
    values = entry.values
    if role in _COLLECTED:
        return TIME in values and not (FLOW in values or _COLLECTED & values.keys())
    if role == TIME:
        return TIME not in values and FLOW not in values and any(values.get(each) for each in _COLLECTED)
    return role not in values and not (role == FLOW and _COLLECTED & values.keys())
