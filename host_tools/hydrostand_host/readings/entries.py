"""The rows of a readings table as numbers in SI."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.columns import Column, Columns, same_quantity
from hydrostand_host.readings.numbers import BLANKS, LARGEST, Numbers
from hydrostand_host.readings.sheet import Cell, Row
from hydrostand_host.readings.table import Table
from hydrostand_host.readings.units import in_metres
from hydrostand_host.readings.vocabulary import DROP, ELEMENT, FLOW, ROW_NUMBER, RUN, TIME, VOLUME, Role
from hydrostand_host.user_text import fold, quote

_SUMMARIES = {fold(word) for word in ("total", "totals", "sum", "mean", "average", "итого", "всего", "среднее")}
_LONGEST_RUN_NAME = 40
_THOUSANDS = re.compile(r"[1-9]\d?[.,]\d{3}")  # no Re in a lab is under 100
_SHORTEST_S = 0.001
_AGREE_WITHIN = 0.1  # what is written beside the readings that it comes from is often rounded hard

RunName = int | str


class Written(NamedTuple):
    """A result of the student's own, in SI."""

    value: float
    last_digit: float
    column: Column


@dataclass
class Entry:
    row: Row
    run: RunName | None
    element: str
    values: dict[Role, float]
    pressures: frozenset[Role]  # which of the values are in pascals
    sources: dict[Role, Column] = field(default_factory=dict)
    spares: dict[tuple[Role, Column], float] = field(default_factory=dict)  # of gauges that were not needed
    repeats: list[dict[Role, float]] = field(default_factory=list)  # from the columns further right
    worked: dict[Role, Written] = field(default_factory=dict)
    widenings: dict[Role, float] = field(default_factory=dict)  # how many times head_mm a head's limit is
    flow_pct: float | None = None  # in place of the stand's
    flow_bore: int | None = None  # where the flow was given as a velocity

    def put(self, role: Role, value: float, source: Column, *, is_pressure: bool) -> None:
        self.values[role], self.sources[role] = value, source
        if is_pressure != (role in self.pressures):
            self.pressures ^= {role}


def read_entries(table: Table, columns: Columns, warn: Callable[[str], None] = lambda note: None) -> list[Entry]:
    reader = _Reader(table, columns)
    run_at = columns.labels.get(RUN, columns.labels.get(ROW_NUMBER))
    element_at = columns.labels.get(ELEMENT)
    entries = []
    for row in table.rows:
        run, element = ("" if at is None else label_of(row.cell(at)) for at in (run_at, element_at))
        first = label_of(row.cell(1 if table.sheet.delimiter == "|" and not table.header.cells[0] else 0))
        if any(fold(text).rstrip(":") in _SUMMARIES for text in (run, element, first)):
            continue
        entry = reader.entry(row, _run_name(run), element)
        if len(run) > _LONGEST_RUN_NAME or not run.isprintable() or re.fullmatch(r"#.*[!?]", run):
            raise table.sheet.fault(row, run_at, f"{quote(run)} cannot name a run. Write its number.")
        if entry.values:
            entries.append(entry)
    if not entries:
        raise table.heading_fault(None, "there are no readings below this header. Add a row for each run.")
    for note in reader.notes.values():
        warn(note)
    return entries


class _Reader:
    def __init__(self, table: Table, columns: Columns) -> None:
        self._table, self._columns = table, columns
        read = [column.at for role in columns.measured for column in columns.all_of(role)]
        self._numbers = Numbers(table, read)
        self._worked = Numbers(
            table, read + [column.at for column in columns.worked.values()] if columns.worked else []
        )
        self.notes: dict[int, str] = {}  # the first of each column
        for role, others in columns.others.items():
            for other in others:
                self.notes[other.at] = table.note(other.at, f"is used only where {self._first(role)} is empty.")
        for role, more in columns.repeated.items():
            self.notes[more[0].at] = table.note(columns.measured[role].at, f"is read with {len(more)} more as repeats.")

    def entry(self, row: Row, run: RunName | None, element: str) -> Entry:
        entry, columns = Entry(row, run, element, {}, frozenset()), self._columns
        repeats = self._repeats(row)
        entry.repeats = repeats[1:]
        for role, column in columns.measured.items():
            if role not in columns.repeated:
                value = self._numbers.read(row, *column)
            else:
                value = repeats[0].get(role) if repeats else None
            if value is not None:
                entry.put(role, value, column, is_pressure=column.unit.dimension == "pressure")
            for other in columns.others.get(role, ()):
                self._add_other(entry, role, other)
        for role, column in columns.worked.items():
            cell = str(row.cell(column.at))
            if role.of[0] == "Re" and isinstance(row.cell(column.at), str) and _THOUSANDS.fullmatch(cell):
                entry.worked[role] = Written(float(re.sub("[.,]", "", cell)), 1, column)
                continue
            try:
                if (value := self._worked.read(row, *column)) is not None:
                    entry.worked[role] = Written(value, self._worked.last_digit(row, *column), column)
            except BadInput as fault:
                self.notes.setdefault(column.at, f"{fault} It was not checked.")
        return entry

    def _repeats(self, row: Row) -> list[dict[Role, float]]:
        repeats: dict[int, dict[Role, float]] = {}
        for role, more in self._columns.repeated.items():
            for place, column in enumerate((self._columns.measured[role], *more)):
                if (value := self._numbers.read(row, *column)) is not None:
                    repeats.setdefault(place, {})[role] = value
        return [repeats[place] for place in sorted(repeats)]

    def _add_other(self, entry: Entry, role: Role, other: Column) -> None:
        value, is_pressure = self._numbers.read(entry.row, *other), other.unit.dimension == "pressure"
        if value is None:
            return
        if role not in entry.values:
            entry.put(role, value, other, is_pressure=is_pressure)
            return
        entry.spares[role, other], first = value, entry.sources[role]
        used, spare = in_metres(entry.values[role], role in entry.pressures), in_metres(value, is_pressure)
        digit = in_metres(self._numbers.last_digit(entry.row, *other), is_pressure)
        if abs(used - spare) > abs(used) * _AGREE_WITHIN + digit / 2 and entry.values.get(FLOW) != 0:
            is_restated = other.unit != first.unit and role != TIME
            if not is_restated and role != DROP:
                raise self._table.heading_fault(other.at, same_quantity(self._table, first.at, other.at))
            problem = f"it disagrees with {self._first(role)}, which is used. Check both."
            self.notes.setdefault(-other.at, str(self._table.sheet.fault(entry.row, other.at, problem)))

    def _first(self, role: Role) -> str:
        return quote(self._table.headings[self._columns.measured[role].at].text)


def label_of(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else f"{cell:.15g}"


def _run_name(label: str) -> RunName | None:
    if re.fullmatch(r"['+]?\d+([.,]\d*)?([eE]\+?0?\d)?", label[: _LONGEST_RUN_NAME + 1]):
        number = Decimal(label[: _LONGEST_RUN_NAME + 1].lstrip("'").replace(",", "."))
        if number == int(number):
            return int(number)
    return None if label.lower() in BLANKS else label


def work_out_flows(table: Table, columns: Columns, entries: list[Entry]) -> None:
    """Turn each row's volumes into flows. A volume that is timed again need be written only once in a run."""
    at = {role: column.at for role, column in columns.measured.items()}
    volumes: dict[RunName | None, float] = {}
    for entry in entries:
        values, time = entry.values, entry.values.get(TIME)
        if VOLUME in values:
            volumes[entry.run] = values[VOLUME]
        elif time is not None and FLOW not in values and (VOLUME in at or volumes):
            if entry.run not in volumes:
                raise table.sheet.fault(entry.row, at.get(VOLUME), "W is empty. Fill it in.")
            values[VOLUME] = volumes[entry.run]
        if values.get(VOLUME) == 0 and not time:  # the gauges' zero
            values.pop(TIME, None)
            values[FLOW], time = 0, None
        if time is None and FLOW in values:
            values.pop(VOLUME, None)
        timed = [role for role in values if role == VOLUME or is_volume(entry, role)]
        if (time is None and not timed) or (values.get(FLOW) == 0 and not time):
            continue
        if time is None or time < _SHORTEST_S:
            where = at.get(TIME, at.get(timed[0]) if timed else None)
            raise table.sheet.fault(entry.row, where, "the time t is missing or not above zero. Fill it in.")
        for role in timed:
            values[role] /= time
            if abs(values[role]) > LARGEST:
                raise table.sheet.fault(entry.row, at.get(role), "it is too large. Check its unit.")
        if VOLUME in timed:
            flow = values.pop(VOLUME)
            if abs(values.get(FLOW, flow) - flow) > abs(flow) * _AGREE_WITHIN:
                problem = f"Q disagrees with W/t, which is {flow * 1000:.4g} L/s. Correct or clear one."
                raise table.sheet.fault(entry.row, at.get(FLOW), problem)
            values[FLOW] = flow


def is_volume(entry: Entry, role: Role) -> bool:
    return role in entry.sources and entry.sources[role].unit.dimension in ("volume", "mass")
